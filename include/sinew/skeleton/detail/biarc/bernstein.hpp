#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// Exact at both ends, and in any coordinate that they share.
inline Vector3 between(const Vector3& a, const Vector3& b, double t) {
  return {std::lerp(a.x(), b.x(), t), std::lerp(a.y(), b.y(), t), std::lerp(a.z(), b.z(), t)};
}

/// A polynomial curve on [0, 1] by its control points, within whose convex hull it lies.
struct Bernstein {
  Path points;

  /// De Casteljau's rule: the parts before and after t.
  [[nodiscard]] std::pair<Bernstein, Bernstein> split(double t) const {
    Bernstein before{{points.front()}};
    Bernstein after = *this;
    for (std::size_t size = points.size(); size > 1; --size) {
      for (std::size_t k = 0; k + 1 < size; ++k) {
        after.points[k] = between(after.points[k], after.points[k + 1], t);
      }
      before.points.push_back(after.points.front());
    }
    return {std::move(before), std::move(after)};
  }

  [[nodiscard]] Vector3 at(double t) const { return split(t).second.points.front(); }

  [[nodiscard]] Bernstein derivative() const {
    const auto degree = static_cast<double>(points.size() - 1);
    Path steps;
    for (std::size_t k = 1; k < points.size(); ++k) {
      steps.emplace_back(degree * (points[k] - points[k - 1]));
    }
    return {steps.empty() ? Path{Vector3::Zero()} : steps};
  }

  /// Holds the distance of every point of the curve from the origin.
  [[nodiscard]] Range norms() const {
    Box box;
    double most = 0;
    for (const Vector3& point : points) {
      box.extend(point);
      most = std::max(most, point.norm());
    }
    return {box.exteriorDistance(Vector3::Zero()), most};
  }
};

}  // namespace sinew::detail
