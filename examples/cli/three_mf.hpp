#pragma once

#include <filesystem>

#include "sinew/io/network_file.hpp"

namespace cli {

/// The beam lattices that a 3MF file builds, as one tidy network in the file's own unit. Throws
/// InputError, also if the command was built without the zip and XML libraries.
sinew::NetworkFile read_3mf(const std::filesystem::path& path);

}  // namespace cli
