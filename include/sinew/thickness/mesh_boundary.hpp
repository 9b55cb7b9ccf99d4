#pragma once

#include <memory>
#include <vector>

#include "sinew/thickness/boundary.hpp"

namespace sinew {

struct MeshBoundaryOptions {
  /// Facets whose normals are within this many degrees of the first contact's count as the same
  /// smooth surface, and do not stop a sphere; and normals are interpolated. A sphere may then
  /// stand out of the mesh by about 1 - cos(crease) of its radius. With 0, spheres are exact, and
  /// vanish on every convex edge.
  double crease = 0;
};

/// The Boundary of a closed, outward triangle mesh, of which it keeps a copy. Its faces are the
/// triangles. Shells that overlap or touch count as their union.
class MeshBoundary {
 public:
  /// Throws InputError for a malformed or flat mesh, or a crease outside 0 to 60 degrees. It does
  /// not check that the mesh is closed; `mend_solid` does.
  explicit MeshBoundary(Mesh mesh, const MeshBoundaryOptions& options = {});

  [[nodiscard]] BoundaryPoint nearest(const Vector3& point) const;

  /// The second contact is chosen with balls that start a rounding error below the surface, so
  /// that neighbours in the same plane do not count.
  [[nodiscard]] MaximalSphere sphere_at(const BoundaryPoint& first) const;

  /// Each side of a sharp edge has vertices of its own.
  [[nodiscard]] BoundaryMesh triangulate(double spacing) const;

  [[nodiscard]] Box bounds() const;

  /// Its own, whatever the spacing.
  [[nodiscard]] std::vector<BoundaryFacets> facets(double spacing) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;  ///< Copies share it.
};

static_assert(Boundary<MeshBoundary>);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/thickness/detail/mesh_boundary.ipp"
#endif
