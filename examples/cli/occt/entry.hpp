#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sinew/spline/trimmed.hpp"

/// The Open CASCADE module exports these two. The first fills in either the model or the error.
extern "C" [[gnu::visibility("default")]] void sinew_read_cad(const char* path,
                                                              sinew::CadModel& model,
                                                              std::string& error);

extern "C" [[gnu::visibility("default")]] void sinew_check_step(const char* path,
                                                                std::vector<std::size_t>& faces);
