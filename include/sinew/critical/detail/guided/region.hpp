#pragma once

#include <cstddef>

#include "sinew/geometry/detail/nearest.hpp"

namespace sinew::detail::guided {

inline Vector3 mean_of(const Path& points) {
  Vector3 sum = Vector3::Zero();
  for (const Vector3& point : points) {
    sum += point - points.front();
  }
  return points.front() + sum / static_cast<double>(points.size());
}

/// What a search minimises: |∇f|, -f or f.
enum class Goal { level, highest, lowest };

/// All that is within `margin` of a point, a segment or a convex polygon, and what to seek there.
struct Region {
  Path corners;
  double margin = 0;
  Goal goal = Goal::level;

  /// The point of the region that is nearest to `x`.
  [[nodiscard]] Vector3 nearest(const Vector3& x) const {
    const Vector3 offset = offset_from_polygon(corners, normal(), x);
    const double distance = offset.norm();
    return distance <= margin ? x : Vector3(x - (1 - margin / distance) * offset);
  }

 private:
  /// Twice the polygon's area, along its normal.
  [[nodiscard]] Vector3 normal() const {
    Vector3 sum = Vector3::Zero();
    for (std::size_t k = 2; k < corners.size(); ++k) {
      sum += (corners[k - 1] - corners[0]).cross(corners[k] - corners[0]);
    }
    return sum;
  }
};

}  // namespace sinew::detail::guided
