#pragma once

#include <concepts>

namespace sinew {

/// A kernel's value and its first two derivatives with respect to q = s²r².
struct Profile {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

/// A radial function of unit width that never rises with distance, and fades to 0.
///
/// - `profile(q)`: the kernel as a function of the squared distance q, with two derivatives.
/// - `third_bound(r)`: at least |d³/dt³ K(|x + t u|)| at t = 0, for all |x| ≥ r and |u| = 1.
template <class K>
concept Kernel = std::copyable<K> && requires(const K& kernel, double x) {
  { kernel.profile(x) } -> std::same_as<Profile>;
  { kernel.third_bound(x) } -> std::convertible_to<double>;
};

}  // namespace sinew
