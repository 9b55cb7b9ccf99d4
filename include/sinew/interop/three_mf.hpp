#pragma once

// 3MF beam lattices alone; packed_formats.hpp has more. Link minizip, zlib and Expat.

#include <filesystem>
#include <string>

#include "sinew/interop/detail/three_mf/build.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/io/network_file.hpp"

namespace sinew {

/// The beam lattices that a 3MF file builds, as one tidy network in the file's own unit. Throws
/// InputError.
inline NetworkFile read_3mf(const std::filesystem::path& path) {
  const std::string bytes = detail::read_file(path);
  return detail::three_mf::Build(bytes, detail::path_text(path)).lattice();
}

}  // namespace sinew
