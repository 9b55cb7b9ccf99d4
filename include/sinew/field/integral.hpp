#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>

#include "sinew/field/detail/flatness.hpp"
#include "sinew/field/enclosure.hpp"
#include "sinew/field/sum_plan.hpp"
#include "sinew/kernel/kernel.hpp"

namespace sinew {

/// A primitive's style in one form, with or without radii. A primitive of dimension n adds
/// gain ∫ K(r / w) / wⁿ, where the kernel width w is linear between its ends or corners. That is
/// Zanni's scale-invariant integral: scaling a primitive with its widths scales its surface.
struct Sizing {
  std::array<double, 3> width{};
  double gain = 0;
  int dimension = 0;
  /// Unless it is tapered, that integral is weight ∫ K(s r).
  double s = 1 / width[0];
  double weight = gain / std::pow(width[0], dimension);

  [[nodiscard]] Range widths() const {
    return {std::min({width[0], width[1], width[2]}), std::max({width[0], width[1], width[2]})};
  }

  [[nodiscard]] bool tapered() const { return widths().width() > 0; }
};

/// The field of some primitives under a kernel. `enclose(ball)` is as a Field's: the jet at the
/// centre, with bounds that hold throughout the ball. It is called from several threads at once.
///
/// These make it faster. The first three take two spans of equal length, and no answer may depend
/// on its neighbours:
///
/// - `enclose(balls, enclosures)`, `jets(points, jets)` and `values(points, values)`.
/// - `cost()`: about the microseconds that one query takes.
///
/// A primitive brings its own with a member `integral(kernel, sizing)`, and a kernel with
/// `integral(shape, sizing)`, each for the types that it knows. Neither is asked for a taper.
template <class T>
concept Integral = requires(const T& integral, const Ball& ball) {
  { integral.enclose(ball) } -> std::same_as<Enclosure>;
};

/// The Integral of no primitives, from which a sum starts.
struct EmptyIntegral {
  static Enclosure enclose(const Ball& /*ball*/) {
    return {.jet = {}, .remainder = {}, .values = {0, 0}};
  }
};

/// Specialise this for a kernel that sums many primitives at once, on vector lanes for example.
///
/// - `add(shape, sizing)`, for any types of primitive, says whether it has taken that one. The
///   general rule takes the others.
/// - `finish(kernel, plan)` returns the Integral of those taken, whose values may be off by the
///   plan's tolerance.
template <Kernel K>
struct BulkTerms {
  static EmptyIntegral finish(const K& /*kernel*/, const SumPlan& /*plan*/) { return {}; }
};

/// Adds the enclosure of some primitives to that of others, in a ball of this radius. The share
/// must not be negative, since the least value of the sum is kept.
inline void add_share(Enclosure& sum, const Enclosure& share, double radius) {
  sum.flatness = detail::pooled_flatness(sum, share, radius);
  detail::add_scaled(sum.jet, 1, share.jet);
  sum.remainder.value += share.remainder.value + detail::epsilon * sum.jet.value;
  sum.remainder.gradient +=
      share.remainder.gradient + detail::epsilon * sum.jet.gradient.lpNorm<1>();
  sum.remainder.hessian += share.remainder.hessian;
  sum.remainder.third += share.remainder.third;
  sum.remainder.fourth += share.remainder.fourth;
  sum.cubic += share.cubic;
  sum.values.upper += share.values.upper;
}

}  // namespace sinew
