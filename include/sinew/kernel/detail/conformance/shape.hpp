#pragma once

#include <cmath>
#include <cstddef>
#include <string>

#include "sinew/kernel/detail/conformance/specimen.hpp"

namespace sinew::detail::conformance {

inline void check_numbers(const Specimen& kernel, Conformance& result) {
  for (const double r : kernel.distances) {
    const auto [value, slope, curvature] = kernel.profile(r * r);
    if (!std::isfinite(value + slope + curvature)) {
      result.add("profile", at_distance(r) + " it is not finite; expected three finite numbers");
    }
  }
  if (!(kernel.profile(0).value > 0)) {
    result.add("profile", "it is " + to_text(kernel.profile(0).value) +
                              " at its centre; expected a positive value");
  }
}

inline void check_signs(const Specimen& kernel, Conformance& result) {
  const double noise = kernel.noise(0);
  for (const double r : kernel.distances) {
    const auto [value, slope, curvature] = kernel.profile(r * r);
    if (value < -noise) {
      result.add("profile", at_distance(r) + " it is " + to_text(value) + "; expected at least 0");
    }
    if (slope > noise) {
      result.add("profile", at_distance(r) + " it rises; expected it never to rise with distance");
    }
    if (kernel.fall > 0 && kernel.fall * value > -slope + kernel.noise(slope)) {
      result.add("fall", "it is " + to_text(kernel.fall) + "; expected at most " +
                             to_text(-slope / value) + ", which is -slope / value " +
                             at_distance(r));
    }
    if (kernel.convex && curvature < -noise) {
      result.add("convex", at_distance(r) + " the curvature is " + to_text(curvature) +
                               "; expected none negative, or convex = false");
    }
  }
}

/// The integral over space is that of r³ K against log r, so r³ K must fade.
inline void check_fading(const Specimen& kernel, Conformance& result) {
  const double near = 1e15 * kernel.radial(0, 1e5);
  const double far = 1e18 * kernel.radial(0, 1e6);
  if (far > 0.9 * near) {
    result.add("integral", "r^3 K is " + to_text(near) + " at r = 1e5 and " + to_text(far) +
                               " at 1e6; expected it to fade, for a finite integral over space");
  }
}

/// A kernel that merely underflows passes through tiny values first.
inline void check_support(const Specimen& kernel, Conformance& result) {
  double last = 0;
  for (const double r : kernel.distances) {
    const auto [value, slope, curvature] = kernel.profile(r * r);
    if (r >= kernel.support && (value != 0 || slope != 0 || curvature != 0)) {
      result.add("support", at_distance(r) + " the profile is not 0; expected 0 from " +
                                to_text(kernel.support) + " on");
    }
    if (kernel.support == infinity && value == 0 && last > 1e-100 * kernel.profile(0).value) {
      result.add("support", at_distance(r) + " the profile has ended; expected a member 'support'");
    }
    last = value;
  }
}

}  // namespace sinew::detail::conformance
