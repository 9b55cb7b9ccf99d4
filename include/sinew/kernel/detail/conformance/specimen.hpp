#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <string>
#include <vector>

#include "sinew/core/conformance.hpp"
#include "sinew/core/detail/dice.hpp"
#include "sinew/core/detail/text.hpp"
#include "sinew/kernel/detail/conformance/claims.hpp"
#include "sinew/kernel/kernel.hpp"

namespace sinew::detail::conformance {

/// A kernel under test: what it declares, and where to sample it.
struct Specimen : KernelClaims {
  std::vector<double> distances;  ///< Rising from 0: evenly over the core, then out to 1e6.

  Specimen(const KernelClaims& claims, std::size_t samples, Dice& dice) : KernelClaims(claims) {
    const auto count = static_cast<double>(std::max<std::size_t>(samples, 100));
    distances.push_back(0);
    while (distances.back() < 1e6) {
      const double r = distances.back();
      distances.push_back(r + dice.uniform(0.5, 1.5) * (r < core() ? core() : 10 * r) / count);
    }
  }

  /// How far out most of the kernel lies.
  [[nodiscard]] double core() const { return support > 0 && support < 1e6 ? 1.25 * support : 4; }

  /// K, dK/dr or d²K/dr².
  [[nodiscard]] double radial(int order, double r) const {
    const auto [value, slope, curvature] = profile(r * r);
    if (order == 0) {
      return value;
    }
    return order == 1 ? 2 * r * slope : 2 * slope + 4 * r * r * curvature;
  }

  /// The rounding that a number of this size may have. A polynomial may cancel near its rim.
  [[nodiscard]] double noise(double size) const {
    return 1e-13 * (std::abs(size) + (support < infinity ? profile(0).value : 1e-280));
  }
};

inline std::string at_distance(double r) {
  return "at r = " + to_text(r) + " (q = " + to_text(r * r) + ")";
}

}  // namespace sinew::detail::conformance
