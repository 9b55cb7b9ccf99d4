#pragma once

#include <filesystem>

#include "paths.hpp"
#include "sinew/spline/trimmed.hpp"

namespace cli {

/// Its `solids` make a sinew::NurbsBoundary, which numbers their faces in turn.
using CadInput = sinew::CadModel;

inline bool is_cad(const std::filesystem::path& path) {
  return has_any_extension(path, {".step", ".stp", ".iges", ".igs"});
}

/// Reads STEP or IGES with the Open CASCADE module, which is loaded only now. Throws InputError,
/// also if the module is missing.
CadInput load_cad(const std::filesystem::path& path);

}  // namespace cli
