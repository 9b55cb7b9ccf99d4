#pragma once

#include <filesystem>
#include <string>
#include <string_view>

#include "sinew/io/model.hpp"

namespace sinew {

/// Reads a model from the bytes of a `.sinew` file, in any Unicode encoding. Throws InputError with
/// the message `name:line: what is wrong; expected ...`.
Model parse_model(std::string_view bytes, const std::string& name);

/// Reads a `.sinew` file. Throws InputError.
Model read_model(const std::filesystem::path& path);

/// A kernel's name as `Model::kernel` holds it. Throws InputError if there is no such kernel.
std::string kernel_name(std::string_view word);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/read_model.ipp"
#endif
