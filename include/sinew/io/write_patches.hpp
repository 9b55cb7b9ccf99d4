#pragma once

#include <filesystem>
#include <vector>

#include "sinew/mesh/polygon_mesh.hpp"
#include "sinew/spline/nurbs.hpp"

namespace sinew {

/// Writes patches as JSON, whole or not at all, with every bit of their numbers. Throws InputError
/// if there is none or one is malformed, and WriteError.
void write_patches(const std::filesystem::path& path, const std::vector<NurbsSurface>& patches);

/// Writes a control mesh as OBJ, whole or not at all. Throws WriteError.
void write_polygons(const std::filesystem::path& path, const PolygonMesh& mesh);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/write_patches.ipp"
#endif
