#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/spline/detail/quad/merge.hpp"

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
inline std::vector<NurbsSurface> quad_surface(PolygonMesh mesh,
                                              const QuadSurfaceOptions& options = {}) {
  namespace quad = detail::quad;
  quad::make_manifold(mesh);
  const quad::Facets facets(mesh);
  if (const std::optional<quad::Breach> breach = quad::breach_of(mesh, facets)) {
    throw InputError(breach->text(mesh) + "; expected the mesh to be refined first");
  }
  quad::Shapes shapes;
  const std::vector<quad::Element> elements = quad::elements_of(mesh, facets, shapes);
  return options.merge ? quad::merged_patches(facets, elements, mesh.vertices, options.most_faces)
                       : quad::patches_of(elements, mesh.vertices);
}

}  // namespace sinew
