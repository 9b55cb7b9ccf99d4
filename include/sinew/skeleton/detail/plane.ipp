#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/convex_polygon.hpp"
#include "sinew/skeleton/plane.hpp"

namespace sinew {

namespace detail {

SINEW_INLINE void require_room(const Box& box) {
  require_place(box.min());
  require_place(box.max());
  if (!(box.sizes().minCoeff() > 0)) {
    throw InputError("the box is empty; expected its lower corner, then its upper one");
  }
}

}  // namespace detail

SINEW_INLINE Path Plane::outline() const {
  if (!box) {
    detail::refuse_unbounded_plane();
  }
  const Vector3 unit = normal.stableNormalized();
  const Vector3 centre = box->center() - unit.dot(box->center() - point) * unit;
  const double size = box->sizes().norm();
  const Vector3 u = size * unit.unitOrthogonal();
  const Vector3 v = unit.cross(u);
  Path corners = {centre + u + v, centre - u + v, centre - u - v, centre + u - v};
  Path spare;
  for (Eigen::Index axis = 0; axis < 3; ++axis) {
    detail::clip_polygon(corners, {box->max(), Vector3::Unit(axis)}, spare, 1e-9 * size);
    detail::clip_polygon(corners, {box->min(), -Vector3::Unit(axis)}, spare, 1e-9 * size);
  }
  return corners;
}

SINEW_INLINE std::vector<Simplex> Plane::simplices(double /*tolerance*/) const {
  const Path corners = outline();
  std::vector<Simplex> fan;
  for (std::size_t k = 2; k < corners.size(); ++k) {
    fan.push_back({corners[0], corners[k - 1], corners[k]});
  }
  return fan;
}

SINEW_INLINE void Plane::validate() const {
  detail::require_direction("the plane's normal", normal);
  detail::require_place(point);
  if (box) {
    detail::require_room(*box);
  }
  if (box && outline().size() < 3) {
    throw InputError("the plane misses the box; expected a box that it passes through");
  }
}

}  // namespace sinew
