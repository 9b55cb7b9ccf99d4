#pragma once

// 3MF beam lattices. Link minizip, zlib and Expat.

#include <filesystem>

#include "sinew/interop/detail/three_mf/build.hpp"
#include "sinew/interop/detail/three_mf/package.hpp"
#include "sinew/io/network_file.hpp"

namespace sinew {

/// The beam lattices that a 3MF file builds, as one tidy network in the file's own unit. Throws
/// InputError.
inline NetworkFile read_3mf(const std::filesystem::path& path) {
  detail::three_mf::Package package(path);
  return detail::three_mf::Build(package).finish();
}

}  // namespace sinew
