#pragma once

#include <cmath>
#include <numbers>

#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"

namespace sinew::detail {

inline double degrees_between(const Vector3& a, const Vector3& b) {
  return std::atan2(a.cross(b).norm(), a.dot(b)) * 180 / std::numbers::pi;
}

inline void require_wall_angle(double angle) {
  const bool is_in_range = angle > 0 && angle <= 180;
  if (!is_in_range) {
    throw InputError("the wall angle is " + to_text(angle) + "; expected 0 to 180 degrees");
  }
}

}  // namespace sinew::detail
