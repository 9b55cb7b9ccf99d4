#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "sinew/spline/trimmed.hpp"
#include "sinew/thickness/boundary.hpp"

namespace sinew {

/// The Boundary of trimmed NURBS solids, after Brujic, Ristic, Lambourne and Djuric, "Direct
/// computation of skeleton points for 3D CAD models". Its minima come from a search, not a proof.
///
/// Faces are numbered through the solids in turn. A sphere stays in the solid of its first contact,
/// and ignores any other that touches or overlaps it.
class NurbsBoundary {
 public:
  /// Throws InputError if there is no solid, or a face is not valid. It does not check that the
  /// faces close.
  explicit NurbsBoundary(std::vector<NurbsSolid> solids);

  explicit NurbsBoundary(NurbsSolid solid)
      : NurbsBoundary(std::vector<NurbsSolid>{std::move(solid)}) {}

  /// At a pole, which has no normal, the answer is about 1e-4 of the patch away.
  [[nodiscard]] BoundaryPoint nearest(const Vector3& point) const;

  /// At the nearest point of `point.face`, with that face's own normal.
  [[nodiscard]] MaximalSphere sphere_at(const BoundaryPoint& point) const;

  /// Each face has vertices of its own. Those on its border are measured just inside it.
  [[nodiscard]] BoundaryMesh triangulate(double spacing) const;

  [[nodiscard]] Box bounds() const;

  /// One for each solid. Their errors are measured at the middles of the triangles and their sides.
  [[nodiscard]] std::vector<BoundaryFacets> facets(double spacing) const;

 private:
  struct Data;
  std::shared_ptr<const Data> data_;  ///< Copies share it.
};

static_assert(Boundary<NurbsBoundary>);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/thickness/detail/nurbs_boundary.ipp"
#endif
