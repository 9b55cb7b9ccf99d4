#pragma once

#include <filesystem>
#include <string>

#include "sinew/io/model.hpp"

namespace sinew {

/// The text of a `.sinew` file that reads back as exactly this model, one primitive to a line.
/// Throws InputError for a model that could not be read back.
std::string format_model(const Model& model);

/// Writes `format_model(model)`, whole or not at all. Throws WriteError if the write fails.
void write_model(const std::filesystem::path& path, const Model& model);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/write_model.ipp"
#endif
