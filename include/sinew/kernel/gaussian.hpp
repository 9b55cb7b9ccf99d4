#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sinew/kernel/kernel.hpp"

namespace sinew {

/// K = exp(-s²r²), as in Blinn's blobs.
struct Gaussian {
  static constexpr bool convex = true;
  static constexpr double fall = 1;

  static Profile profile(double q) {
    const double value = std::exp(-q);
    return {value, -value, value};
  }

  /// The third derivative is (12 a - 8 a³) exp(-r²), where |a| ≤ r. Its two lobes peak at 3.904
  /// and, at r = 1.651, at 1.062.
  static double third_bound(double r) {
    const double fading = std::exp(-r * r);
    return r < 1.651 ? std::clamp(5.657 * fading, 1.062, 3.904) : (8 * r * r - 12) * r * fading;
  }

  static Profile along_line(double c2, double from, double to) {
    // To one side of the foot, the complementary function does not cancel.
    const double near_end = from > 0 ? from : -to;
    const double far_end = from > 0 ? to : -from;
    const double share =
        near_end > 0.5 ? std::erfc(near_end) - std::erfc(far_end) : std::erf(to) - std::erf(from);
    const double value = std::exp(-c2) * share / (2 * std::numbers::inv_sqrtpi);
    return {value, -value, value};
  }

  static Profile disc_bound(double q, double radius) {
    const double most = std::exp(radius - q);
    return {most, most, most};
  }

  static double tail(double q) { return std::exp(-q); }
};

}  // namespace sinew
