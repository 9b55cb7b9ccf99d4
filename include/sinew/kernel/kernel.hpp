#pragma once

#include <concepts>

namespace sinew {

/// A kernel's value and its first two derivatives with respect to q = s²r².
struct Profile {
  double value = 0;
  double slope = 0;
  double curvature = 0;
};

/// A sphere across which a kernel is only once differentiable.
struct Kink {
  double distance = 0;
  double jump = 0;  ///< At least the jump in d²K/dr² there.
};

/// A radial function of unit width that never rises with distance, and has a finite integral over
/// space. It needs only:
///
/// - `profile(q)`: the kernel as a function of the squared distance q, with two derivatives.
/// - `third_bound(r)`: at least |d³/dt³ K(|x + t u|)| at t = 0, for all |x| ≥ r and |u| = 1.
///
/// It must state these if they apply:
///
/// - `support`: the distance from which it is 0.
/// - `kinks`: an array of Kink, if it is not twice differentiable.
///
/// These make it faster:
///
/// - `convex`: true if the profile is convex in q. Space far from the skeleton is then cleared by
///   the directions to the primitives, not box by box.
/// - `fall`: for a convex kernel without a support, at most -slope / value at every q.
/// - `along_line(c2, from, to)`: the integrals of `profile(c2 + t²)` over t, in closed form.
/// - `tail(q)`: the integral of the profile's value from q on, in closed form.
///
/// The profile is fitted by polynomials, and `third_bound` limits their error between samples. This
/// bounds that error far more tightly, and without samples. Fewer points then merge into flat
/// regions:
///
/// - `disc_bound(q, radius)`: a Profile that is at least the profile's magnitudes at all complex
///   numbers within `radius` of q, by the formula that holds at q; infinite if that is singular.
///   A kernel that has this and no data members is fitted only once, so it must never change.
template <class K>
concept Kernel = requires(const K& kernel, double x) {
  { kernel.profile(x) } -> std::same_as<Profile>;
  { kernel.third_bound(x) } -> std::convertible_to<double>;
} && std::copyable<K>;

}  // namespace sinew
