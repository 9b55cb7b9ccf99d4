#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <numbers>

#include "sinew/core/detail/lanes.hpp"
#include "sinew/field/detail/cauchy/side_by_side.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The integrals I_n of D⁻ⁿ along a stretch of line, where D = c² + t², and D⁻¹ at its ends.
struct LineIntegrals {
  Lanes i1;
  Lanes i2;
  Lanes i3;
  Lanes i4;
  Lanes i5;
  Lanes at_start;
  Lanes at_end;
};

/// ₂F₁(1, 5; 11/2; x) / 9 on [0, 1/2], to 7e-16: its Taylor series, economised to degree 19 with
/// Chebyshev polynomials. It takes the place of the arctangent.
inline Lanes eighth_power_series(Lanes x) {
  static constexpr std::array<double, 20> c = {
      0.11111111111111106,  0.10101010101017946, 0.0932400932195604,  0.08702408915449608,
      0.08190490636716274,  0.07759813174617303, 0.07381273592545347, 0.07203429463978758,
      0.052555015749417254, 0.19524563657735547, -0.7755534010418171, 4.2222474475219505,
      -15.879216007025244,  47.110891183569784,  -106.12046237313493, 180.04793660283178,
      -222.2334123542495,   189.3909584600577,   -99.89041498319574,  24.943212140076334};
  const Lanes x2 = x * x;
  const Lanes x4 = x2 * x2;
  const auto cubic = [&](std::size_t k) {
    return (c[k] + c[k + 1] * x) + x2 * (c[k + 2] + c[k + 3] * x);
  };
  return cubic(0) + x4 * (cubic(4) + x4 * (cubic(8) + x4 * (cubic(12) + x4 * cubic(16))));
}

/// E_j = ∫ sin²ʲ φ dφ over |φ| ≤ Δ/2, for j = 0 to 4, each to full relative accuracy.
struct SinePowers {
  std::array<Lanes, 5> e;
  Lanes sigma;  ///< sin²(Δ/2)
};

/// An angle Δ between 0 and π.
struct LaneAngle {
  Lanes sine{};
  Lanes cosine{};
  Lanes small{};  ///< The lesser of sin²(Δ/2) and cos²(Δ/2).
};

inline LaneAngle angle_of(Lanes sine, Lanes cosine) {
  return {sine, cosine, sine * sine / (2.0 + 2.0 * lane_abs(cosine))};
}

/// The E_j obey 2j E_j = (2j - 1) E_(j-1) - sin Δ σ^(j-1). For an acute Δ that is stable downwards
/// from a series for E_4. For an obtuse Δ the same steps give π - Δ, and it is stable upwards.
inline SinePowers sine_powers(const LaneAngle& angle) {
  const auto& [sine, cosine, small] = angle;
  const Lanes cubic_term = sine * small * small * small;
  const Lanes down4 = cubic_term * small * eighth_power_series(small);
  const Lanes down3 = (8.0 / 7) * down4 + (1.0 / 7) * cubic_term;
  const Lanes down2 = 1.2 * down3 + 0.2 * sine * small * small;
  const Lanes down1 = (4.0 / 3) * down2 + (1.0 / 3) * sine * small;
  const Lanes down0 = 2.0 * down1 + sine;

  const Lanes large = 1.0 - small;
  const Lanes up0 = std::numbers::pi - down0;
  const Lanes up1 = 0.5 * (up0 - sine);
  const Lanes up2 = 0.75 * up1 - 0.25 * sine * large;
  const Lanes up3 = (5.0 / 6) * up2 - (1.0 / 6) * sine * large * large;
  const Lanes up4 = 0.875 * up3 - 0.125 * sine * large * large * large;

  const Mask acute = cosine > 0.0;
  return {{acute ? down0 : up0, acute ? down1 : up1, acute ? down2 : up2, acute ? down3 : up3,
           acute ? down4 : up4},
          acute ? small : large};
}

/// A stretch of line as it is seen from a distance c. This takes all the roots and divisions.
struct LineView {
  LaneAngle angle;  ///< That the stretch subtends.
  Lanes per_c{};
  Lanes cosines{};  ///< The product of cos θ at the two ends, where t = c tan θ.
  Lanes at_start{};
  Lanes at_end{};
};

/// From t = `start` to `start + length`.
inline LineView line_view(Lanes c2, Lanes start, double length) {
  const Lanes end = start + length;
  const Lanes d_start = c2 + start * start;
  const Lanes d_end = c2 + end * end;
  const Lanes c = lane_sqrt(c2);
  const Lanes root = lane_sqrt(d_start * d_end);
  const Lanes both = 1.0 / (c * root);
  const Lanes per_root = both * c;
  const Lanes per_product = per_root * per_root;
  return {.angle = angle_of(length * c * per_root, (c2 + start * end) * per_root),
          .per_c = both * root,
          .cosines = c2 * per_root,
          .at_start = d_end * per_product,
          .at_end = d_start * per_product};
}

/// I_n is c^(1-2n) ∫ cos^(2n-2) θ dθ. The textbook antiderivative cancels far along the axis and on
/// short stretches. Expanding about the middle angle m instead leaves a sum of positive terms in
/// cos²m, sin²m and the E_j, which is accurate everywhere without a branch.
inline LineIntegrals line_integrals(const LineView& view, const SinePowers& powers) {
  const std::array<Lanes, 5>& e = powers.e;
  const Lanes cos2 = view.cosines + powers.sigma;
  const Lanes sin2 = 1.0 - cos2;
  // mAB = ∫ cos^(2A) φ sin^(2B) φ dφ
  const Lanes m10 = e[0] - e[1];
  const Lanes m11 = e[1] - e[2];
  const Lanes m12 = e[2] - e[3];
  const Lanes m20 = m10 - m11;
  const Lanes m21 = m11 - m12;
  const Lanes m30 = m20 - m21;
  const Lanes m13 = e[3] - e[4];
  const Lanes m22 = m12 - m13;
  const Lanes m31 = m21 - m22;
  const Lanes m40 = m30 - m31;
  const Lanes j1 = cos2 * m10 + sin2 * e[1];
  const Lanes j2 = cos2 * (cos2 * m20 + 6.0 * sin2 * m11) + sin2 * sin2 * e[2];
  const Lanes j3 = cos2 * cos2 * (cos2 * m30 + 15.0 * sin2 * m21) +
                   sin2 * sin2 * (15.0 * cos2 * m12 + sin2 * e[3]);
  const Lanes j4 =
      cos2 * cos2 * (cos2 * (cos2 * m40 + 28.0 * sin2 * m31) + 70.0 * sin2 * sin2 * m22) +
      sin2 * sin2 * sin2 * (28.0 * cos2 * m13 + sin2 * e[4]);

  const Lanes per_c = view.per_c;
  const Lanes per_c2 = per_c * per_c;
  const Lanes per_c3 = per_c2 * per_c;
  return {.i1 = e[0] * per_c,
          .i2 = j1 * per_c3,
          .i3 = j2 * per_c3 * per_c2,
          .i4 = j3 * per_c3 * per_c2 * per_c2,
          .i5 = j4 * per_c3 * per_c3 * per_c3,
          .at_start = view.at_start,
          .at_end = view.at_end};
}

/// The integrals along each of several stretches, given as `view(k)`.
template <std::size_t count, std::invocable<std::size_t> View>
std::array<LineIntegrals, count> line_integrals(const View& view) {
  const std::array views = side_by_side<count>(view);
  const std::array powers =
      side_by_side<count>([&](std::size_t k) { return sine_powers(views[k].angle); });
  return side_by_side<count>([&](std::size_t k) { return line_integrals(views[k], powers[k]); });
}

/// Powers of 1/D at the start less the same at the end, without cancellation.
struct EndDifferences {
  Lanes squares;
  Lanes cubes;
  Lanes fourths;
  Lanes axial;  ///< The second derivative of I_2 along the line.
};

inline EndDifferences end_differences(const LineIntegrals& line, Lanes start, double length) {
  const Lanes a = line.at_start;
  const Lanes b = line.at_end;
  const Lanes difference = length * (2.0 * start + length) * a * b;
  const Lanes squares = difference * (a + b);
  const Lanes cubes = difference * (a * a + a * b + b * b);
  return {squares, cubes, squares * (a * a + b * b), 4.0 * (start * cubes - length * b * b * b)};
}

/// The least of D along the stretch.
inline Lanes least_denominator(Lanes c2, Lanes start, double length) {
  const Lanes beyond = lane_max(lane_max(start, -start - length), Lanes{});
  return c2 + beyond * beyond;
}

}  // namespace sinew::detail::SINEW_LANES
