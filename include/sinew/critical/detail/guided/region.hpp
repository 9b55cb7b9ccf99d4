#pragma once

#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/geometry/detail/polygon.hpp"

namespace sinew::detail::guided {

/// What a search minimises: |∇f|, -f or f.
enum class Goal { level, highest, lowest };

/// All that is within `margin` of a point, a segment or a convex polygon, and what to seek there.
struct Region {
  Path corners;
  double margin = 0;
  Goal goal = Goal::level;

  /// The point of the region that is nearest to `x`.
  [[nodiscard]] Vector3 nearest(const Vector3& x) const {
    const Vector3 offset = offset_from_polygon(corners, area_normal(corners), x);
    const double distance = offset.norm();
    return distance <= margin ? x : Vector3(x - (1 - margin / distance) * offset);
  }
};

}  // namespace sinew::detail::guided
