#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "sinew/io/network_file.hpp"
#include "sinew/io/read_options.hpp"

namespace sinew {

namespace detail {

struct SourceFile;

NetworkFile network_of(const SourceFile& source, const ReadOptions& options);

/// Whether a file of cells has radii for its points. Those of faces alone are the labels of a mesh.
bool has_skeleton_radii(const SourceFile& source, const ReadOptions& options);

void scale_network(NetworkFile& file, const Vector3& scale);

}  // namespace detail

enum class NetworkFormat { swc, obj, ply, vtk, pdb, xyz, asc, cif, pqr, vtk_xml, three_mf };

/// The format that a path's extension names, in any case, unless it needs PackedFormats.
std::optional<NetworkFormat> network_format(const std::filesystem::path& path);

/// Reads a network from the bytes of a file. It has at least one node and is as `tidy` leaves it;
/// radii that the file does not give are 0, for `complete_radii` to fill.
///
/// Throws InputError with the message `name:line: what is wrong; expected ...`, or with
/// `name: byte N: ...` in binary data.
NetworkFile parse_network(std::string_view bytes, NetworkFormat format, const std::string& name,
                          const ReadOptions& options = {});

/// Reads a file in the format that its extension names, or else its content. Throws InputError.
NetworkFile read_network(const std::filesystem::path& path, const ReadOptions& options = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/read_network.ipp"
#endif
