#pragma once

#include <optional>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/spline/detail/quad/merge.hpp"
#include "sinew/spline/quad_surface.hpp"

namespace sinew {

SINEW_INLINE std::vector<NurbsSurface> quad_surface(PolygonMesh mesh,
                                                    const QuadSurfaceOptions& options) {
  namespace quad = detail::quad;
  quad::make_manifold(mesh);
  const quad::Facets facets(mesh);
  if (const std::optional<quad::Violation> violation = quad::violation_of(mesh, facets)) {
    throw InputError(violation->text(mesh) + "; expected the mesh to be refined first");
  }
  quad::Shapes shapes;
  const std::vector<quad::Element> elements = quad::elements_of(mesh, facets, shapes);
  return options.merge ? quad::merged_patches(facets, elements, mesh.vertices, options.most_faces)
                       : quad::patches_of(elements, mesh.vertices);
}

}  // namespace sinew
