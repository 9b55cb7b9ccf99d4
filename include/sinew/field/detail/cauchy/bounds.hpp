#pragma once

#include "sinew/field/detail/sums.hpp"

// Bounds on the Cauchy field of any primitive, in kernel widths.
//
// Seen from a source at distance d, with l² = 1 + d², a step of length r changes the kernel by the
// factor 1 / (1 - 2 x q + q²)² = Σ C_k(x) q^k, where q = r / l, |x| ≤ d / l, and C_k is the
// Gegenbauer polynomial of order 2. Two bounds on it hold:
//
//   |C_k(x)| ≤ (k + 1)(k + 2)(k + 3) / 6         its value at 1, sharp far from the source;
//   |C_k(x)| ≤ (k + 2) l² √(1 + d²/25) / 2       for k ≥ 3, from C_k = U'_(k+1) / 2, sharp near it.
//
// Over l^k both fall as d grows. So with d the distance to the primitive they hold for each of its
// points, and the primitive's whole field takes the kernel's place in the series.
//
// Over the step, l falls by at most r, and its logarithm by at most r / 2. So q need never exceed
// r / 2, which matters on the primitive itself.

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// 1 / (1 - q). Past q = 1 the series diverges, and a huge finite number stands in for infinity.
inline Lanes series_growth(Lanes q) {
  return 1.0 / lane_max(1.0 - q, broadcast(1e-12));
}

/// At least the integrals over a primitive of the kernel times l⁻² and l⁻⁴. Where they are known,
/// they are less than its field times those of its nearest point.
struct CauchyMoments {
  Lanes second = broadcast(infinity);
  Lanes fourth = broadcast(infinity);
  double steepest = infinity;  ///< At least ‖D⁴f‖ anywhere.
};

/// The bounds of a primitive whose field at the centre is `value`, give or take `error`, and whose
/// nearest point is at l = 1 / `per_l`. Each derivative multiplies the error by about `error_rate`.
inline LaneBounds cauchy_bounds(Lanes value, Lanes error, Lanes error_rate, Lanes per_l,
                                Lanes radius, const CauchyMoments& moments = {}) {
  const Lanes q = radius * lane_min(per_l, broadcast(0.5));
  const Lanes w = series_growth(q);
  const Lanes w2 = w * w;
  const Lanes w4 = w2 * w2;
  const Lanes most = value + error;
  const Lanes rate2 = error_rate * error_rate;
  const Lanes shrink = lane_max(1.0 - q, Lanes{});  // ≤ 1 / (1 + q)

  // The two bounds on the fourth derivatives grow as w⁸ and w⁶. Over the step, the mean of wⁿ is
  // that of w, w², ... wⁿ⁻¹.
  const Lanes four_powers = (w + w2) * (1.0 + w2);
  const Lanes per_l2 = per_l * per_l;
  const Lanes second = lane_min(moments.second, most * per_l2);
  const Lanes fourth = lane_min(moments.fourth, most * per_l2 * per_l2);
  const Lanes distant = 120.0 * fourth * (four_powers + w4 * (w + w2 + w * w2));
  const Lanes close = (0.98 * second + 0.02 * most) * 14.4 * (four_powers + w4 * w);
  return {.value_error = error,
          .gradient_error = 4.0 * error * error_rate,
          .hessian_error = 20.0 * error * rate2,
          .third = 120.0 * error * rate2 * error_rate,
          .fourth = lane_min(lane_min(close, distant), broadcast(moments.steepest)),
          .lowest = (value - error) * (shrink * shrink) * (shrink * shrink),
          .highest = most * w4};
}

/// At least ‖D³f‖ throughout the ball, for a primitive with field `value` at the centre.
inline Lanes cauchy_third_bound(Lanes value, Lanes per_l, Lanes radius) {
  const Lanes w = series_growth(radius * per_l);
  const Lanes rate = per_l * w * w;
  return 120.001 * value * rate * rate * rate * w;
}

/// The same in kernel widths, where the second bound helps: √(1 + d²/25) / l ≤ 0.2 + 0.8 / l.
inline Lanes cauchy_close_third_bound(Lanes value, Lanes per_l, Lanes radius) {
  const Lanes w = series_growth(radius * lane_min(per_l, broadcast(0.5)));
  const Lanes w2 = w * w;
  return 1.00001 * value * w2 * w2 * w *
         lane_min(120.0 * per_l * per_l * per_l * w2, 3.0 + 12.0 * per_l);
}

}  // namespace sinew::detail::SINEW_LANES
