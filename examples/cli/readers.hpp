#pragma once

#include <filesystem>

#include "sinew/io/read_options.hpp"
#include "sinew/spline/trimmed.hpp"
#include "sinew/workflow/options.hpp"

// The readers that need other libraries.

namespace cli {

/// Null if this build lacks zlib, Expat or minizip.
const sinew::PackedFormats* packed_formats();

/// Reads STEP or IGES with the Open CASCADE module, which is loaded only now. Throws InputError,
/// also if this build lacks it.
sinew::CadModel load_cad(const std::filesystem::path& path);

/// By the same module. Empty if this build lacks it.
sinew::StepCheck step_check();

}  // namespace cli
