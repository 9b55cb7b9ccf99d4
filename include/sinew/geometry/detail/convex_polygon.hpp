#pragma once

#include <cstddef>
#include <utility>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// The points that are not beyond a plane.
struct HalfSpace {
  Vector3 origin;
  Vector3 outward;  ///< Of any length.

  [[nodiscard]] double height(const Vector3& point) const { return outward.dot(point - origin); }

  [[nodiscard]] bool meets(const OrientedBox& box) const {
    return height(box.centre) <= Vector3(box.axes.transpose() * outward).cwiseAbs().dot(box.half);
  }
};

/// Cuts off what a convex polygon has outside a half-space. `spare` is work space. A corner
/// whose height is within `slack` counts as on the plane.
inline void clip_polygon(Path& polygon, const HalfSpace& side, Path& spare, double slack = 0) {
  spare.clear();
  for (std::size_t k = 0; k < polygon.size(); ++k) {
    const Vector3& from = polygon[k];
    const Vector3& to = polygon[k + 1 < polygon.size() ? k + 1 : 0];
    const double start = side.height(from);
    const double end = side.height(to);
    if (start <= slack) {
      spare.push_back(from);
    }
    if ((start < -slack && end > slack) || (start > slack && end < -slack)) {
      spare.emplace_back(from + start / (start - end) * (to - from));
    }
  }
  std::swap(polygon, spare);
}

}  // namespace sinew::detail
