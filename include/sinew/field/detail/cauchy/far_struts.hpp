#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/field/detail/cauchy/local_series.hpp"
#include "sinew/geometry/detail/nearest.hpp"

// What a LocalSeries leaves out of the field of far struts. With the width as a fourth coordinate,
// a strut is a straight line and the kernel is l⁻⁴. By Gegenbauer's bound, as in far_field.hpp, its
// n-th derivative is at most (n + 3)! / (6 l^(n+4)). That bounds three things: the error of the
// Gauss rule that turns a strut into point sources, the terms beyond the series, and the fourth
// derivative.

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A straight piece, or with equal ends a point. Its field is `gain` times the mean over it of
/// w^power / l⁴.
struct CauchyStrut {
  Vector3 a;
  Vector3 b;
  double width_a = 0;
  double width_b = 0;
  double gain = 0;
  int power = 0;

  /// At most l², anywhere on it.
  [[nodiscard]] double nearest_squared(const Vector3& x) const {
    return offset_from_segment(a, b, x).squaredNorm() + square(std::min(width_a, width_b));
  }

  [[nodiscard]] double strength(double width) const {
    return gain * width * square(width) * (power == 4 ? width : 1);
  }

  /// About `centre`, with lengths in `unit`s.
  [[nodiscard]] CauchyStrut seen_from(const Vector3& centre, double unit) const {
    return {(a - centre) / unit,
            (b - centre) / unit,
            width_a / unit,
            width_b / unit,
            power == 4 ? gain : gain / unit,
            power};
  }
};

/// The struts that one cell adds to its series. Lengths are in the cell's radius, about its centre.
class FarStruts {
 public:
  /// The least l at which a strut is far. The bound on rounding needs 3 or more.
  static constexpr double separation = 3.5;

  /// Appends the point sources that stand in for a far strut.
  void add(const CauchyStrut& strut, std::vector<PointSource>& sources) {
    const double l = std::sqrt(strut.nearest_squared(Vector3::Zero()));
    const double length =
        std::sqrt((strut.b - strut.a).squaredNorm() + square(strut.width_b - strut.width_a));
    roundings_ += 8 + 16 * length / l;
    const Panel panel{strut, l, length};
    if (strut.power == 4) {
      sources.push_back({strut.a, strut.width_a, strut.strength(strut.width_a)});
      note(panel, 0);
    } else if (!add_by<4>(3.75e-3, panel, sources) && !add_by<6>(4.11e-5, panel, sources) &&
               !add_by<8>(3.45e-7, panel, sources)) {
      const Vector3 middle = (strut.a + strut.b) / 2;
      const double width = (strut.width_a + strut.width_b) / 2;
      add({strut.a, middle, strut.width_a, width, strut.gain / 2, 3}, sources);
      add({middle, strut.b, width, strut.width_b, strut.gain / 2, 3}, sources);
    }
  }

  [[nodiscard]] bool empty() const { return nearest_ == infinity; }
  [[nodiscard]] double nearest() const { return nearest_; }

  /// The errors and the fourth derivative, for balls whose centres are at distance `r` ≤ 1, and
  /// whose radii are at most 1.
  [[nodiscard]] LaneBounds bounds(Lanes r, Lanes radius) const {
    constexpr double n = LocalSeries::degree + 1;
    static_assert(n == 12, "the powers of r and of l depend on it");
    const Lanes r3 = r * r * r;
    const Lanes first = (n + 1) * (n + 2) * (n + 3) / 6 * next_moment_ * r3 * r3 * r3;
    // From one term of the k-th derivative to the next, the factor is at most that to the second.
    const Lanes tail = first / (1.0 - (n + 4) / (n - 2) / nearest_ * r);

    // The terms' magnitudes add up to (1 - 2 q - q²)⁻² of the field, with q = 1 / separation.
    const double rounding = 32 * epsilon * roundings_ * value_;
    const double rate = 60 / nearest_;
    const double rule_rate = 22 / (nearest_ - 1);
    const Lanes growth = 1.0 / (1.0 - (r + radius) / nearest_);
    const Lanes growth4 = (growth * growth) * (growth * growth);
    return {.value_error = tail * r3 + (rule_error_ + rounding),
            .gradient_error = n * tail * r * r + (rule_error_ * rule_rate + rounding * rate),
            .hessian_error = n * (n - 1) * tail * r +
                             (rule_error_ * square(rule_rate) + rounding * square(rate)),
            .third = n * (n - 1) * (n - 2) * tail +
                     (rule_error_ * rule_rate * square(rule_rate) + rounding * rate * square(rate)),
            .fourth = 840.1 * fourth_moment_ * growth4 * growth4};
  }

 private:
  /// A rule may be off by this share of a strut's field.
  static constexpr double accuracy = 2e-7;

  struct Panel {
    CauchyStrut strut;
    double l = 0;
    double length = 0;  ///< In four dimensions.

    [[nodiscard]] double widest() const { return std::max(strut.width_a, strut.width_b); }
    [[nodiscard]] double strength() const { return strut.strength(widest()); }
  };

  /// With m nodes, `factor` is at least (m!)⁴ (2m + 3)! / (6 (2m + 1) ((2m)!)³). Returns false if
  /// they are too few.
  template <std::size_t count>
  bool add_by(double factor, const Panel& panel, std::vector<PointSource>& sources) {
    const CauchyStrut& strut = panel.strut;
    const double gap = panel.l - 1;
    // By Leibniz's rule, a taper's w³ brings the cube of this.
    const double taper =
        1 + std::abs(strut.width_b - strut.width_a) * gap / (panel.length * panel.widest());
    double share = factor * taper * square(taper);
    for (std::size_t k = 0; k < count; ++k) {
      share *= square(panel.length / gap);
    }
    if (share > accuracy) {
      return false;
    }
    for (const auto& [t, weight] : gauss_rule<count>()) {
      const double width = strut.width_a + t * (strut.width_b - strut.width_a);
      sources.push_back({strut.a + t * (strut.b - strut.a), width, weight * strut.strength(width)});
    }
    note(panel, share * panel.strength() / square(square(gap)));
    return true;
  }

  void note(const Panel& panel, double error) {
    const double per_l4 = 1 / square(square(panel.l));
    const double value = panel.strength() * per_l4;
    nearest_ = std::min(nearest_, panel.l);
    value_ += value;
    fourth_moment_ += value * per_l4;
    next_moment_ += value * per_l4 * square(per_l4);
    rule_error_ += error;
  }

  double nearest_ = infinity;
  double value_ = 0;          ///< At least their field at the centre.
  double fourth_moment_ = 0;  ///< The same with a factor l⁻⁴.
  double next_moment_ = 0;    ///< The same with l⁻¹².
  double rule_error_ = 0;     ///< Of the value, anywhere in the cell.
  double roundings_ = 1e5;    ///< Of a term, with all its shifts to smaller cells.
};

}  // namespace sinew::detail::SINEW_LANES
