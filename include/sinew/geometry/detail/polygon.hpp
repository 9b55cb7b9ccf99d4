#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

// These work from the first point, and so keep their digits far from the origin.

/// The origin if there are none.
inline Vector3 mean_point(std::span<const Vector3> points) {
  Vector3 sum = Vector3::Zero();
  for (const Vector3& point : points) {
    sum += point - points.front();
  }
  return points.empty() ? sum : Vector3(points.front() + sum / static_cast<double>(points.size()));
}

/// Of the ball about their mean that holds them. Unlike the diagonal of a box, it stays the same
/// when they are turned.
inline double diameter(std::span<const Vector3> points) {
  const Vector3 mean = mean_point(points);
  double radius = 0;
  for (const Vector3& point : points) {
    radius = std::max(radius, (point - mean).norm());
  }
  return 2 * radius;
}

/// The mean normal by the right-hand rule, as long as twice the area that is seen along it.
inline Vector3 area_normal(std::span<const Vector3> corners) {
  Vector3 sum = Vector3::Zero();
  for (std::size_t k = 2; k < corners.size(); ++k) {
    sum += (corners[k - 1] - corners[0]).cross(corners[k] - corners[0]);
  }
  return sum;
}

/// How well a triangle is shaped.
struct TriangleForm {
  Vector3 outward;      ///< As long as twice its area.
  double squared_sine;  ///< Of its least angle.
  double squared_longest;

  TriangleForm(const Vector3& a, const Vector3& b, const Vector3& c)
      : outward((b - a).cross(c - a)) {
    const double ab = (b - a).squaredNorm();
    const double bc = (c - b).squaredNorm();
    const double ca = (a - c).squaredNorm();
    const double middle = std::max(std::min(ab, bc), std::min(ca, ab < bc ? bc : ab));
    squared_longest = std::max({ab, bc, ca});
    squared_sine = middle > 0 ? outward.squaredNorm() / (middle * squared_longest) : 0;
  }
};

}  // namespace sinew::detail
