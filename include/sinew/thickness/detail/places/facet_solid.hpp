#pragma once

#include <algorithm>
#include <cstddef>

#include "sinew/geometry/detail/triangle_tree.hpp"
#include "sinew/thickness/boundary.hpp"

namespace sinew::detail {

/// The solid within some facets, which must outlive it, as rays and balls find it.
class FacetSolid {
 public:
  explicit FacetSolid(const BoundaryFacets& facets)
      : facets_(&facets), tree_(facets.mesh), bounds_(bounds_of_triangles(facets.mesh)) {}

  [[nodiscard]] const BoundaryFacets& facets() const { return *facets_; }
  [[nodiscard]] const TriangleTree& tree() const { return tree_; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }

  [[nodiscard]] double error(std::size_t triangle) const {
    return facets_->errors.empty() ? 0 : facets_->errors[triangle];
  }

  [[nodiscard]] std::size_t face_of(std::size_t triangle) const {
    return facets_->faces.empty() ? triangle : facets_->faces[triangle];
  }

  /// What single precision, or six digits, may have done to a coordinate.
  [[nodiscard]] double rounding() const {
    return 1e-6 * std::min(bounds_.min().cwiseAbs().cwiseMax(bounds_.max().cwiseAbs()).maxCoeff(),
                           100 * bounds_.diagonal().norm());
  }

  /// How far a point within can go along a unit vector, up to a limit. It is 0 if the first facet
  /// on the way shows that the point is outside.
  [[nodiscard]] double room(const Vector3& from, const Vector3& way, double limit) const {
    double nearest = limit;
    bool enters = false;
    tree_.for_each_hit(from, way, limit, [&](const Facet& facet, double distance) {
      if (distance < nearest) {
        nearest = distance;
        enters = facet.normal.dot(way) < 0;
      }
    });
    return enters ? 0 : nearest;
  }

  /// Through a point within, up to a limit.
  [[nodiscard]] double width(const Vector3& at, const Vector3& way, double limit) const {
    return std::min(room(at, way, limit) + room(at, -way, limit), limit);
  }

  /// Three rays vote, since one may slip between two faces.
  [[nodiscard]] bool holds(const Vector3& point) const {
    int votes = 0;
    for (const Vector3& way : {Vector3(2, 3, 6), Vector3(-6, 2, -3), Vector3(3, -6, -2)}) {
      const double way_out = room(point, way / 7, infinity);
      votes += way_out > 0 && way_out < infinity ? 1 : 0;
    }
    return votes >= 2;
  }

 private:
  const BoundaryFacets* facets_;
  TriangleTree tree_;
  Box bounds_;
};

}  // namespace sinew::detail
