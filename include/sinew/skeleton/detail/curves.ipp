#pragma once

#include <algorithm>
#include <cmath>

#include "sinew/core/detail/config.hpp"
#include "sinew/skeleton/curves.hpp"

namespace sinew {

SINEW_INLINE detail::ArcFrame Arc::frame() const {
  const Vector3 normal = (through - a).cross(b - through);
  const double half_angle = std::atan2(normal.norm(), (through - a).dot(b - through));
  const double chord = (b - a).norm();
  const Vector3 tangent = (b - a) / chord;
  const Vector3 inward = normal.cross(tangent).stableNormalized();
  const double curvature =
      2 * normal.norm() / ((through - a).norm() * (b - through).norm() * chord);
  const double sag = 2 * detail::square(std::sin(half_angle / 2)) / curvature;
  return {(a + b) / 2 - sag * inward, tangent, inward, curvature, 2 * half_angle / curvature};
}

SINEW_INLINE void Arc::validate() const {
  if (detail::in_line(a, through, b)) {
    throw InputError(
        "the arc's three points are in line; expected a start, a point between and "
        "an end that lie on a circle");
  }
}

SINEW_INLINE detail::ArcFrame Circle::frame() const {
  const Vector3 axis = normal.stableNormalized();
  const Vector3 outward = axis.unitOrthogonal();
  return {centre + radius * outward, axis.cross(outward), -outward, 1 / radius, length()};
}

SINEW_INLINE void WeightedSegment::validate() const {
  Segment{a, b}.validate();
  const auto usable = [](double weight) { return weight >= 0 && weight <= 1e60; };
  if (weights.empty() || weights.size() > most_weights ||
      !std::all_of(weights.begin(), weights.end(), usable) ||
      *std::max_element(weights.begin(), weights.end()) < 1e-60) {
    throw InputError(
        "the segment's weights cannot be used; expected 1 to 12 numbers, none "
        "negative and not all 0");
  }
}

}  // namespace sinew
