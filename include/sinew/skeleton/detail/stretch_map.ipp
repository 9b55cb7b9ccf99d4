#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"

namespace sinew::detail {

SINEW_INLINE StretchMap::StretchMap(const std::vector<Vector3>& stretch) {
  if (stretch.empty()) {
    return;
  }
  const Vector3 first = stretch.front().normalized();
  const Vector3 second = stretch.size() > 1 ? stretch.back().normalized() : first.unitOrthogonal();
  const double a = stretch.front().norm();
  const double b = stretch.size() > 1 ? stretch.back().norm() : 1;
  const double cosine = first.dot(second);
  const auto add = [&](const Vector3& unit, const Vector3& other, double length) {
    const Vector3 dual = (unit - cosine * other) / (1 - square(cosine));
    const Matrix3 projection = unit * dual.transpose();
    from_round += (length - 1) * projection;
    to_round += (1 / length - 1) * projection;
  };
  add(first, second, a);
  add(second, first, b);

  // The singular values of [a, shear; 0, b], which is the map within the plane of the two.
  const double shear = (b - a) * cosine / std::sqrt(1 - square(cosine));
  const double largest = (std::hypot(a + b, shear) + std::hypot(a - b, shear)) / 2;
  factors = {std::min(a * b / largest, 1.0) * (1 - 1e-11), std::max(largest, 1.0) * (1 + 1e-11)};
}

}  // namespace sinew::detail
