#pragma once

#include <cstddef>
#include <vector>

#include "sinew/mesh/polygon_mesh.hpp"
#include "sinew/spline/nurbs.hpp"

namespace sinew {

struct QuadSurfaceOptions {
  /// Whether to join rectangles of patches into B-splines, which still share whole borders.
  bool merge = false;

  /// A face has the highest degree of its patches. So those of degree 9 are left alone if that
  /// saves 60% of the control points, and gives at most this many faces.
  std::size_t most_faces = 2000;
};

/// The curvature-continuous surface of a quad mesh, after Kiciak: a Bézier patch for each face that
/// has no boundary vertex, of degree (9, 9) at a vertex whose valence is not 4 and else bicubic.
///
/// Such a vertex may share no face with another or with the boundary, and its valence is 3 to 32.
/// `subdivide` or `fair` makes a mesh so. Throws InputError, with the place, if this one is not.
std::vector<NurbsSurface> quad_surface(PolygonMesh mesh, const QuadSurfaceOptions& options = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/quad_surface.ipp"
#endif
