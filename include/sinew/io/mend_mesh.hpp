#pragma once

#include <optional>
#include <string>
#include <vector>

#include "sinew/mesh/mesh.hpp"
#include "sinew/mesh/polygon_mesh.hpp"

namespace sinew {

/// The size of a mesh is the diagonal of its box.
struct MendOptions {
  /// The widest crack to close; by default 1e-5 of the size. Narrower ones are closed first.
  std::optional<double> weld{};

  /// The widest hole to fill if it is not flat; by default 0.05 of the size.
  std::optional<double> largest_hole{};
};

/// The surface of a solid: closed, manifold, facing outward, and without unused vertices.
struct SolidMesh {
  Mesh mesh;                          ///< It has no normals.
  std::vector<std::string> warnings;  ///< One for each kind of thing that was changed or is amiss.
  std::string unit{};                 ///< As in StepOptions, if its file states one.

  /// The middle of a flat hole that was given a lid, though it is wider than `largest_hole`.
  std::optional<Vector3> opening{};
};

/// Cuts each face into triangles, in order. It need not be convex. Throws InputError for a face
/// with fewer than three corners, or one that is no vertex.
Mesh triangulate_faces(const PolygonMesh& polygons);

/// Makes a mesh the surface of a solid, where there is only one way to: it drops flat and doubled
/// triangles, closes cracks, T-junctions and small or flat holes, and turns triangles outward. A
/// shell within another is the wall of a void, unless it faces outward and meets that one. Bodies
/// that share edges are parted. A sound mesh keeps its numbering.
///
/// Throws InputError, naming the place, for any other hole, an edge whose triangles bound no
/// bodies, or a surface with one side or no volume.
SolidMesh mend_solid(Mesh mesh, const MendOptions& options = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/mend_mesh.ipp"
#endif
