#pragma once

#include <filesystem>

#include "sinew/thickness/map.hpp"

namespace sinew {

/// Writes a map as binary PLY, whole or not at all. Each vertex has its colour by
/// `thickness_legend`, and its `radius`, `thickness`, `angle` and `wall`. Throws WriteError.
void write_thickness(const std::filesystem::path& path, const ThicknessMap& map);

/// The same with each vertex at its sphere's centre.
void write_medial_surface(const std::filesystem::path& path, const ThicknessMap& map);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/write_thickness.ipp"
#endif
