#pragma once

#include <algorithm>
#include <cmath>

#include "sinew/kernel/kernel.hpp"

namespace sinew {

/// K = (1 + s²r²)⁻², Sherstyuk's kernel. It never reaches 0, and has the simplest closed forms.
struct Cauchy {
  static constexpr bool convex = true;

  static Profile profile(double q) {
    const double u = 1 / (1 + q);
    return {u * u, -2 * u * u * u, 6 * u * u * u * u};
  }

  static Profile disc_bound(double q, double radius) {
    const Profile nearest = profile(std::max(q - radius, -1.0));
    return {nearest.value, -nearest.slope, nearest.curvature};
  }

  static double tail(double q) { return 1 / (1 + q); }

  /// The third term of the Gegenbauer series; see field/detail/cauchy/bounds.hpp.
  static double third_bound(double r) {
    const double l2 = 1 + r * r;
    return std::min(15 * l2 * std::sqrt(1 + r * r / 25), 120.0) / (l2 * l2 * l2 * std::sqrt(l2));
  }
};

}  // namespace sinew
