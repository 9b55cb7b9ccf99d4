#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <numbers>

#include "sinew/field/detail/sums.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// exp(-q) for q ≥ 0, to a few ulps; or 0 where it is below 1e-304. It is 2⁻ⁿ exp(r), with n whole
/// and |r| ≤ (ln 2) / 2, where the Taylor series needs 14 terms.
inline Lanes lane_fade(Lanes q) {
  constexpr double rounder =
      0x1.8p52;  // Adding it leaves the nearest whole number in the low bits.
  constexpr double ln2_high = 0x1.62e42feep-1;
  constexpr double ln2_low = 0x1.a39ef35793c76p-33;
  static constexpr std::array<double, 14> c = [] {
    std::array<double, 14> terms{1};
    for (std::size_t k = 1; k < terms.size(); ++k) {
      terms[k] = terms[k - 1] / static_cast<double>(k);
    }
    return terms;
  }();
  const Lanes kept = lane_min(broadcast(700), q);
  const Lanes shifted = std::numbers::log2e * kept + rounder;
  const Lanes n = shifted - rounder;
  const Lanes r = (n * ln2_high - kept) + n * ln2_low;
  const Lanes r2 = r * r;
  const Lanes r4 = r2 * r2;
  const auto line = [&](std::size_t k) { return c[k] + c[k + 1] * r; };
  const auto cubic = [&](std::size_t k) { return line(k) + r2 * line(k + 2); };
  const Lanes series = cubic(0) + r4 * (cubic(4) + r4 * (cubic(8) + r4 * line(12)));
  const Mask exponent = 1023 - (std::bit_cast<Mask>(shifted) & 1023);
  return q > 700.0 ? Lanes{} : series * std::bit_cast<Lanes>(exponent << 52);
}

/// At least ‖D⁴ exp(-r²)‖ wherever r² ≥ q, given `fading` = exp(-q). The fourth derivative is
/// (16 a⁴ - 48 a² + 12) exp(-r²), where |a| ≤ r. The polynomial is within 12 on its first lobe and
/// 24 on its second. The product's second lobe peaks at 7.42, and its third, at r² = 4.081,
/// at 1.395.
inline Lanes gaussian_fourth_bound(Lanes q, Lanes fading) {
  const Lanes inner = lane_max(12.0 * fading, lane_min(24.0 * fading, broadcast(7.42)));
  return q < 4.082 ? lane_max(inner, broadcast(1.396)) : ((16.0 * q - 48.0) * q + 12.0) * fading;
}

/// A point of a Gaussian field in each lane. Spare lanes have no weight.
struct PointPack {
  LaneVector position;
  Lanes s{};
  Lanes weight{};

  /// Adds each lane's jet, and if `bounded` its bounds, in the user's units.
  void add_to(LaneJet& jet, LaneBounds& bounds, const Ball& ball, bool bounded) const {
    const LaneVector offset = broadcast(ball.centre) - position;
    const LaneVector scaled = s * offset;
    const Lanes q = dot(scaled, scaled);
    const Lanes value = weight * lane_fade(q);
    const Lanes rate = -2.0 * s * s;
    const Lanes slope = rate * value;
    const Lanes bend = rate * slope;
    const LaneMatrix radial = outer(bend, offset);
    jet = jet + LaneJet{value, slope * offset, identity_times(slope) + radial,
                        identity_product(bend * offset) +
                            symmetric_product(radial, (rate * (1.0 / 3)) * offset)};
    if (bounded) {
      bounds = bounds + bounds_of(q, value, s * ball.radius);
    }
  }

 private:
  [[nodiscard]] LaneBounds bounds_of(Lanes q, Lanes value, Lanes radius) const {
    constexpr double slack = 16 * epsilon;
    const Lanes distance = lane_sqrt(q);
    const Lanes nearest = lane_max((1 - slack) * distance - (1 + slack) * radius, Lanes{});
    const Lanes farthest = (1 + slack) * (distance + radius);
    const Lanes most = lane_fade(nearest * nearest);
    // The rounding of q is a share of q, and so is that of the exponential.
    const Lanes error = value * (Sums::rounding + 8 * epsilon * q);
    const Lanes rate = 2.0 * s * (1.0 + distance);
    return {.value_error = error,
            .gradient_error = error * rate,
            .hessian_error = error * rate * rate,
            .third = error * rate * rate * rate,
            .fourth = weight * (s * s) * (s * s) * gaussian_fourth_bound(nearest * nearest, most),
            .lowest = weight * lane_fade(farthest * farthest),
            .highest = weight * most};
  }
};

}  // namespace sinew::detail::SINEW_LANES
