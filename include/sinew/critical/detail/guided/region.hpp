#pragma once

#include <algorithm>
#include <cstddef>

#include "sinew/core/geometry.hpp"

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
    const Vector3 foot = foot_of(x);
    const double distance = (x - foot).norm();
    return distance <= margin ? x : Vector3(foot + margin / distance * (x - foot));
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

  [[nodiscard]] Vector3 foot_of(const Vector3& x) const {
    const Vector3 up = normal().normalized();
    Vector3 best = corners.front();
    bool inside = true;
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const Vector3& from = corners[k];
      const Vector3 side = corners[(k + 1) % corners.size()] - from;
      inside = inside && side.cross(x - from).dot(up) > 0;
      const double along = side.isZero(0) ? 0 : side.dot(x - from) / side.squaredNorm();
      const Vector3 foot = from + std::clamp(along, 0.0, 1.0) * side;
      if ((x - foot).squaredNorm() < (x - best).squaredNorm()) {
        best = foot;
      }
    }
    return inside ? Vector3(x - up.dot(x - corners.front()) * up) : best;
  }
};

}  // namespace sinew::detail::guided
