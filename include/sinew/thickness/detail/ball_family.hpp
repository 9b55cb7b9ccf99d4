#pragma once

#include "sinew/spline/nurbs.hpp"
#include "sinew/thickness/detail/quadratic.hpp"

namespace sinew::detail {

/// Nested balls, with the centres anchor + radius · direction. With a unit direction they are
/// tangent at the anchor, and the smallest that reaches the boundary is the maximal sphere. With
/// none they are concentric, and it finds the nearest point.
struct BallFamily {
  Vector3 anchor;
  Vector3 direction = Vector3::Zero();

  [[nodiscard]] Ball with_radius(double radius) const {
    return {is_concentric() ? anchor : Vector3(anchor + radius * direction), radius};
  }

  /// The paper's R(q): infinite if no ball of the family passes through the point.
  [[nodiscard]] double radius_through(const Vector3& point) const {
    const Vector3 chord = point - anchor;
    if (is_concentric()) {
      return chord.norm();
    }
    const double depth = chord.dot(direction);
    return depth > 0 ? chord.squaredNorm() / (2 * depth) : infinity;
  }

  [[nodiscard]] bool is_concentric() const { return direction.squaredNorm() == 0; }
};

/// Half the squared distance from a centre, to second order. `share` scales the first fundamental
/// form in it.
inline Quadratic distance_model(const NurbsSurface::Derivatives& d, const Vector3& centre,
                                double share = 1) {
  const Vector3 offset = d.point - centre;
  return {
      .slope = {d.u.dot(offset), d.v.dot(offset)},
      .bend = {share * d.u.dot(d.u) + d.uu.dot(offset), share * d.v.dot(d.v) + d.vv.dot(offset)},
      .twist = share * d.u.dot(d.v) + d.uv.dot(offset)};
}

}  // namespace sinew::detail
