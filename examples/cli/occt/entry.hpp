#pragma once

#include <string>

#include "sinew/spline/trimmed.hpp"

/// All that the Open CASCADE module exports. It fills in either the model or the error.
extern "C" [[gnu::visibility("default")]] void sinew_read_cad(const char* path,
                                                              sinew::CadModel& model,
                                                              std::string& error);
