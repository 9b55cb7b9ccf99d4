#pragma once

#include <cstddef>
#include <vector>

#include "sinew/mesh/mesh.hpp"
#include "sinew/spline/nurbs.hpp"

namespace sinew {

/// A mesh of patches, with their own normals and mean curvature at its vertices.
struct Tessellation : Mesh {
  std::vector<double> mean_curvatures;
};

/// Cuts every knot span of every patch into equal parts. Where neighbours share whole borders, with
/// the same knots, they share vertices, so a closed surface gives a closed mesh. Throws InputError.
Tessellation tessellate(const std::vector<NurbsSurface>& patches, std::size_t divisions);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/tessellate.ipp"
#endif
