#pragma once

#include <cstddef>
#include <vector>

#include "sinew/mesh/detail/edge_map.hpp"
#include "sinew/mesh/polygon_mesh.hpp"

namespace sinew {

namespace detail::quad {

/// A mesh that came from another by doubling and averaging.
struct Refinement {
  PolygonMesh mesh;

  /// The corners of each vertex, edge and face of the first mesh.
  std::vector<std::vector<Index>> sources;

  /// Which of those each face stands for, or after an odd number of averagings, each vertex.
  std::vector<Index> labels;
};

Refinement refined(const PolygonMesh& mesh, std::size_t averagings);

}  // namespace detail::quad

/// One refinement by doubling and averaging, as in Kiciak, "Shape optimization of smooth surfaces
/// with arbitrary topology", section 2. On a grid it is Lane and Riesenfeld's algorithm for splines
/// of that degree. Two averagings give a case of Doo and Sabin's scheme, and three of Catmull and
/// Clark's. An open mesh draws back from its boundary, as a B-spline's net does.
///
/// Throws InputError, with the place, unless the mesh is an orientable manifold.
PolygonMesh subdivide(PolygonMesh mesh, std::size_t averagings = 3);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/subdivide.ipp"
#endif
