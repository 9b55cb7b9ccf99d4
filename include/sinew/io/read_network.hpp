#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "sinew/io/network_file.hpp"

namespace sinew {

enum class NetworkFormat { swc, obj, ply, vtk, pdb, xyz };

/// The format that a path's extension names, in any case.
std::optional<NetworkFormat> network_format(const std::filesystem::path& path);

/// Reads a network from the bytes of a file. It has at least one node and is as `tidy` leaves it;
/// radii that the file does not give are 0, for `complete_radii` to fill.
///
/// Throws InputError with the message `name:line: what is wrong; expected ...`, or with
/// `name: byte N: ...` in binary data.
NetworkFile parse_network(std::string_view bytes, NetworkFormat format, const std::string& name);

/// Reads a file in the format that its extension names. Throws InputError.
NetworkFile read_network(const std::filesystem::path& path);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/read_network.ipp"
#endif
