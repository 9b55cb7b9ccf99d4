#pragma once

#include <cstddef>

#include "sinew/mesh/polygon_mesh.hpp"

namespace sinew {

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
