#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "sinew/core/detail/config.hpp"
#include "sinew/skeleton/primitives.hpp"

namespace sinew {

namespace detail {

SINEW_INLINE void require_place(const Vector3& point) {
  if (!point.allFinite() || point.cwiseAbs().maxCoeff() > largest_magnitude) {
    throw InputError("a corner lies at " + to_text(point) +
                     "; expected finite coordinates of at most 1e15");
  }
}

SINEW_INLINE void require_direction(const std::string& name, const Vector3& direction) {
  if (!direction.allFinite() || direction.isZero(0)) {
    throw InputError(name + " is " + to_text(direction) + "; expected a direction");
  }
}

SINEW_INLINE bool in_line(const Vector3& a, const Vector3& b, const Vector3& c) {
  const double longest = std::max({(b - a).norm(), (c - b).norm(), (a - c).norm()});
  return (b - a).cross(c - a).norm() <= 1e-12 * longest * longest;
}

}  // namespace detail

SINEW_INLINE void Segment::validate() const {
  if (a == b) {
    throw InputError("the segment has no length; expected two different ends");
  }
}

SINEW_INLINE void Triangle::validate() const {
  if (detail::in_line(a, b, c)) {
    throw InputError("the triangle has no area; expected three corners that are not in line");
  }
}

SINEW_INLINE void Tetrahedron::validate() const {
  const double longest = std::max({(b - a).norm(), (c - a).norm(), (d - a).norm()});
  if (std::abs((b - a).cross(c - a).dot(d - a)) <= 1e-12 * longest * longest * longest) {
    throw InputError("the tetrahedron has no volume; expected four corners not in one plane");
  }
}

}  // namespace sinew
