#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>

#include "sinew/field/detail/radial/radial_kernel.hpp"
#include "sinew/field/integral.hpp"

// Each radial term is one primitive, prepared for any kernel. It has:
//
// - `cost()`: about the microseconds that its share takes;
// - `gap(x)`: at most the distance from x to it, in kernel widths;
// - `share(kernel, ball, bounded)`: its share of the field; just the jet unless `bounded`.

namespace sinew::detail {

/// The rounding of a term's jet is allowed this share of the magnitudes that enter it.
inline constexpr double radial_rounding = 128 * epsilon;

/// The jet of a radial function, or of the integral of one across `offset`. As a template, it
/// costs nothing to compile in a file that makes no terms.
template <std::same_as<Vector3> V>
Jet radial_jet(const Profile& profile, const V& offset) {
  Jet jet{profile.value, 2 * profile.slope * offset,
          4 * profile.curvature * offset * offset.transpose()};
  jet.hessian.diagonal().array() += 2 * profile.slope;
  return jet;
}

/// A term's share in kernel widths, with the errors of its jet filled in. `error` is in the
/// integrals of the profile. `shift` is how far rounding may have moved the primitive, in ulps of a
/// width.
inline Enclosure share_with_errors(const Jet& jet, double error, double shift, double distance) {
  const double slope = jet.gradient.lpNorm<1>();
  const double bend = jet.hessian.cwiseAbs().maxCoeff();
  const double ulps = radial_rounding + 8 * epsilon * (shift + distance);
  // For a kernel that falls fast, each derivative multiplies the error by the rate of that fall.
  const double rate = 2 + (jet.value > 0 ? std::min(slope / jet.value, 2 * distance + 4) : 0);
  const double in_value = error + ulps * (std::abs(jet.value) + slope + bend);
  return {jet, {in_value, rate * in_value, rate * rate * in_value}};
}

/// Takes a share from kernel widths to the user's units.
inline Enclosure in_units(Enclosure share, double s, double value) {
  const double hessian = value * s * s;
  share.jet = {value * share.jet.value, value * s * share.jet.gradient,
               hessian * share.jet.hessian};
  Remainder& remainder = share.remainder;
  remainder = {value * remainder.value, value * s * remainder.gradient, hessian * remainder.hessian,
               hessian * s * remainder.third, hessian * s * s * remainder.fourth};
  share.cubic = share.cubic.times(hessian * s);
  share.values = {0, value * share.values.upper};
  share.flatness.hessian *= hessian;
  share.flatness.third *= hessian * s;
  share.flatness.fourth *= hessian * s * s;
  return share;
}

/// Bounds on the integrals of a kernel and its derivatives over a primitive, throughout a ball of
/// radius `radius`. The primitive starts at `distance` from the centre, has `total` measure, and
/// `within(r)` is at least its measure within r. Each layer counts at its inner radius.
template <std::invocable<double> Within>
Ceiling integrate_ceiling(const KernelTable& kernel, double distance, double total, double radius,
                          const Within& within) {
  Ceiling sum;
  double inner = distance;
  double counted = 0;
  for (double offset = 0.3; counted < total; offset += std::max(0.3, 0.3 * offset)) {
    const Ceiling most = kernel.ceiling(inner - radius);
    if (most.value == 0) {
      break;
    }
    const double rest = total - counted;
    const bool last = offset > 1e20 || (rest * most.third < 0.05 * sum.third &&
                                        rest * most.value < 0.05 * sum.value);
    inner = std::sqrt(distance * distance + offset * offset);
    const double layer =
        last && total < infinity ? rest : std::clamp(within(inner) - counted, 0.0, rest);
    sum.value += layer * most.value;
    sum.second += layer * most.second;
    sum.third += layer * most.third;
    counted = last ? total : counted + layer;
  }
  return sum;
}

/// The most by which kinks can change a primitive's Hessian along a chord of the ball, which can
/// cross each twice. `between(a, b)` is at least its measure between two distances from the centre.
template <std::invocable<double, double> Between>
double kink_jumps(const KernelTable& kernel, double radius, const Between& between) {
  double sum = 0;
  for (const Kink& kink : kernel.kinks()) {
    const double margin = radius + 16 * epsilon * kink.distance;
    sum += 2 * kink.jump * between(kink.distance - margin, kink.distance + margin);
  }
  return sum;
}

/// Completes a share from the integrated ceiling and the jumps.
inline void set_bounds(Enclosure& share, const Ceiling& ceiling, double jumps) {
  share.flatness.hessian = share.remainder.hessian;
  share.remainder.hessian += jumps;
  share.remainder.third = ceiling.third * (1 + 1e-9);
  share.values = {0, ceiling.value * (1 + 1e-9)};
}

}  // namespace sinew::detail
