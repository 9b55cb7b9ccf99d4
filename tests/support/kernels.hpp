#pragma once

#include <doctest/doctest.h>

#include <cmath>
#include <concepts>
#include <string>

#include "sinew/kernel/named_kernel.hpp"

namespace support {

/// K = (1 + s²r²)⁻³, with only the members that a kernel must have.
struct BareKernel {
  static sinew::Profile profile(double q) {
    const double u = 1 / (1 + q);
    return {u * u * u, -3 * u * u * u * u, 12 * u * u * u * u * u};
  }

  /// The third term of the Gegenbauer series.
  static double third_bound(double r) { return 336 / std::pow(1 + r * r, 4.5); }
};

/// Calls `visit(name, kernel)` for each built-in kernel, and for a user's, which is named "bare".
template <std::invocable<std::string, BareKernel> Visit>
void for_each_kernel(const Visit& visit) {
  for (const std::string name : {"cauchy", "gaussian", "compact", "soft", "metaball", "bare"}) {
    INFO("with the kernel ", name);
    if (name == "bare") {
      visit(name, BareKernel{});
    } else {
      visit(name, sinew::named_kernel(name));
    }
  }
}

}  // namespace support
