#pragma once

#include <filesystem>

#include "sinew/io/network_file.hpp"
#include "sinew/spline/trimmed.hpp"

// The readers that need other libraries. Each throws InputError, also if this build lacks it.

namespace cli {

sinew::NetworkFile load_3mf(const std::filesystem::path& path);

/// Reads STEP or IGES with the Open CASCADE module, which is loaded only now.
sinew::CadModel load_cad(const std::filesystem::path& path);

}  // namespace cli
