#pragma once

#include <cmath>
#include <cstddef>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// A point of the unit cube. Any run of consecutive numbers covers it evenly, since the strides are
/// the inverse powers of the root of x⁴ = x + 1.
inline Vector3 spread_point(std::size_t number) {
  const auto fraction = [&](double stride) {
    const double way = 0.5 + static_cast<double>(number) * stride;
    return way - std::floor(way);
  };
  return {fraction(0.8191725133961645), fraction(0.6710436067037893), fraction(0.5497004779019703)};
}

}  // namespace sinew::detail
