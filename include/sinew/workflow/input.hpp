#pragma once

#include <filesystem>

#include "sinew/workflow/results.hpp"

namespace sinew {

/// Reads a file in the format that its extension names, or else its content. Throws InputError.
Input open_input(const std::filesystem::path& path, const InputOptions& options = {});

/// The field's value, gradient and Hessian at a point. Throws InputError.
Jet probe_input(const Input& input, const Vector3& point);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/workflow/detail/input.ipp"
#endif
