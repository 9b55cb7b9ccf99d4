#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>

#include "sinew/thickness/detail/places/facet_solid.hpp"

namespace sinew::detail {

/// A way through a solid from one triangle to another.
struct Crossing {
  Vector3 from = Vector3::Zero();
  Vector3 way = Vector3::UnitX();  ///< Of unit length.
  double length = 0;

  [[nodiscard]] Vector3 middle() const { return from + length / 2 * way; }
  [[nodiscard]] Vector3 to() const { return from + length * way; }

  static Crossing between(const Vector3& from, const Vector3& to) {
    return {from, (to - from).normalized(), (to - from).norm()};
  }
};

/// Where a solid is thin between two triangles, or an edge or a vertex and a triangle.
struct ThinPiece {
  Crossing least;
  Crossing typical;
  std::size_t source = 0;
  std::size_t target = 0;
  Path outline{};   ///< Of its middle: a convex polygon, a segment or a point.
  double area = 0;  ///< On the source. It is 0 from an edge or a vertex.
};

/// A ball about a neck may reach out of the solid by this share of its radius, which lets the neck
/// lean by 20 degrees.
inline constexpr double neck_slack = 0.06;

/// Takes one of a piece's crossings to the true boundary. It has no length if it is only a gap
/// between faces, or an error of the facets.
inline Crossing settled(const FacetSolid& solid, const ThinPiece& piece, const Crossing& crossing) {
  const BoundaryFacets& facets = solid.facets();
  const auto on = [&](std::size_t triangle, const Vector3& point) {
    return facets.project(point, solid.face_of(triangle));
  };
  if (piece.area > 0) {
    const BoundaryPoint start =
        on(piece.source, crossing.from + 1e-6 * (piece.typical.from - crossing.from));
    Crossing result{start.position, -start.normal, crossing.length};
    const double facing = crossing.way.dot(facet_of(facets.mesh, piece.target).normal);
    for (int step = 0; step < 3; ++step) {
      const BoundaryPoint end = on(piece.target, result.to());
      if (result.way.dot(end.normal) <= facing / 2) {
        return {result.from, result.way, 0};  // Only the facets lie opposite: they lean, or fold.
      }
      result.length =
          (end.position - result.from).dot(end.normal) / std::max(result.way.dot(end.normal), 0.5);
    }
    result.length = std::max(0.0, result.length);
    return result;
  }
  Vector3 from = on(piece.source, crossing.from).position;
  Vector3 to = on(piece.target, crossing.to()).position;
  double last = infinity;
  for (int step = 0; step < 16 && (to - from).norm() < (1 - 1e-6) * last; ++step) {
    last = (to - from).norm();
    from = on(piece.source, from + 0.45 * (to - from)).position;
    to = on(piece.target, to + 0.45 * (from - to)).position;
  }
  Crossing result = Crossing::between(from, to);
  const double clearance =
      (facets.project(result.middle(), std::nullopt).position - result.middle()).norm();
  result.length *=
      result.length > 2 * facets.tolerance && clearance > (1 - 2 * neck_slack) * result.length / 2
          ? 1
          : 0;
  return result;
}

}  // namespace sinew::detail
