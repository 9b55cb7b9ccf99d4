#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>

#include "sinew/field/detail/radial/curve_pieces.hpp"
#include "sinew/field/detail/radial/nodes.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A stretch of u along which q rises steadily, from `near` to `far`.
struct Slope {
  Mask used;
  Lanes near;
  Lanes far;
  Lanes near_q;
  Lanes far_q;
};

/// The distance r from the queries to a curve's piece, along which q = r² / w² for the width w.
class CurveView {
 public:
  /// F = r² - level w², which is 0 where q is at that level, with its derivatives in u.
  struct Excess {
    Lanes value{};
    Lanes slope{};
    Lanes bend{};
  };

  /// `squares` is the square of the piece's path.
  CurveView(const CurvePiece& piece, const Polynomial& squares, const LaneVector& x)
      : piece_(&piece), count_(squares.size()) {
    double power = 1 / square(ellipse_axis);
    for (std::size_t k = 0; k < count_; ++k, power *= ellipse_axis) {
      const auto term = [&](std::size_t axis) {
        return k < piece.path[axis].size() ? 2 * piece.path[axis][k] : 0;
      };
      const auto n = static_cast<double>(k);
      terms_[k] = squares[k] - (term(0) * x.x + term(1) * x.y + term(2) * x.z);
      size_ += lane_abs(terms_[k]);
      second_ += n * (n - 1) * power * lane_abs(terms_[k]);
      third_ += n * (n - 1) * (n - 2) * lane_abs(terms_[k]);
    }
    terms_[0] += dot(x, x);
    size_ += dot(x, x);
  }

  [[nodiscard]] Lanes width(Lanes u) const { return piece_->width + piece_->widening * u; }

  [[nodiscard]] Excess excess(Lanes u, double level) const {
    Excess sum;
    for (std::size_t k = count_; k-- > 0;) {
      sum = {sum.value * u + terms_[k], sum.slope * u + sum.value, sum.bend * u + sum.slope};
    }
    const Lanes w = width(u);
    const double rate = piece_->widening;
    return {sum.value - level * w * w, sum.slope - 2 * level * rate * w,
            2.0 * (sum.bend - level * rate * rate)};
  }

  /// At least |F''|, for complex u as far out as the ellipses reach.
  [[nodiscard]] Lanes most_bend(double level) const {
    return second_ + 2 * level * square(piece_->widening);
  }

  /// At most |F''| along a slope.
  [[nodiscard]] Lanes least_bend(const Slope& slope, double level) const {
    return lane_abs(excess(0.5 * (slope.near + slope.far), level).bend) -
           0.5 * third_ * lane_abs(slope.far - slope.near);
  }

  /// The rounding of F.
  [[nodiscard]] Lanes noise() const { return 4 * epsilon * size_; }

  /// Calls `visit(slope, doubt)` on slopes that cover the piece. Along each, q falls back by at
  /// most `doubt`, which is 0 where it is proven to rise.
  template <std::invocable<const Slope&, Lanes> Visit>
  void for_each_slope(Mask used, const Visit& visit, Range part = {-1, 1}) const {
    const double half = part.width() / 2;
    const Turning middle = turning(broadcast(part.middle()));
    const Lanes change = half * (lane_abs(middle.slope) + 0.5 * half * third_);
    const Mask proven =
        (lane_abs(middle.value) > change) | (lane_abs(middle.slope) > 2 * half * third_);
    const Lanes doubt = where(~proven, 4 * half * (lane_abs(middle.value) + change));
    const Mask settled = used & ((doubt <= noise()) | (half < 1e-4 ? ~Mask{} : Mask{}));
    if (any(settled)) {
      const Lanes from = broadcast(part.lower);
      const Lanes to = broadcast(part.upper);
      const Turning first = turning(from);
      const Turning last = turning(to);
      const Mask turns = settled & proven & (first.value * last.value < 0.0);
      Lanes turn = from;
      Lanes turn_q = first.q;
      if (any(turns)) {
        turn = turns ? from + (to - from) * first.value / (first.value - last.value) : from;
        for (int step = 0; step < 3; ++step) {
          const Turning here = turning(turn);
          turn = turns ? lane_clamp(turn - here.value / here.slope, from, to) : from;
        }
        turn_q = turns ? turning(turn).q : turn_q;
        visit(slope_between(turns, from, first.q, turn, turn_q), doubt);
      }
      visit(slope_between(settled, turn, turn_q, to, last.q), doubt);
    }
    if (any(used & ~settled)) {
      for_each_slope(used & ~settled, visit, {part.lower, part.middle()});
      for_each_slope(used & ~settled, visit, {part.middle(), part.upper});
    }
  }

  /// Where q reaches a level, from u on along a slope, by Euler's method of parabolas. Lanes that
  /// are not `wanted` stay. `miss` becomes at least |F| there.
  [[nodiscard]] Lanes crossing(const Slope& slope, Lanes u, double level, Mask wanted,
                               Lanes& miss) const {
    const Lanes least = lane_min(u, slope.far);
    const Lanes most = lane_max(u, slope.far);
    const Lanes sense = slope.far > slope.near ? broadcast(1) : broadcast(-1);
    for (int step = 0; any(wanted); ++step) {
      const auto [value, rise, bend] = excess(u, level);
      const Mask done = step < 12 ? lane_abs(value) <= noise() : ~Mask{};
      miss = lane_max(miss, where(wanted & done, lane_abs(value) + noise()));
      wanted &= ~done;
      const Lanes along = sense * rise;
      const Lanes root = lane_root(along * along - 2.0 * value * bend);
      const Lanes ahead = -2.0 * value / lane_max(along + root, broadcast(1e-100));
      u = wanted ? lane_clamp(u + sense * ahead, least, most) : u;
    }
    return u;
  }

 private:
  /// N = w³ dq/du and its derivative. The next one is w times the third of r².
  struct Turning {
    Lanes value;
    Lanes slope;
    Lanes q;
  };

  [[nodiscard]] Turning turning(Lanes u) const {
    const Excess r2 = excess(u, 0);
    const Lanes w = width(u);
    const double rate = piece_->widening;
    return {r2.slope * w - 2 * rate * r2.value, r2.bend * w - rate * r2.slope,
            lane_max(r2.value, Lanes{}) / (w * w)};
  }

  static Slope slope_between(Mask used, Lanes a, Lanes at_a, Lanes b, Lanes at_b) {
    const Mask rising = at_a <= at_b;
    return {used, rising ? a : b, rising ? b : a, lane_min(at_a, at_b), lane_max(at_a, at_b)};
  }

  const CurvePiece* piece_;
  std::size_t count_;
  std::array<Lanes, 32> terms_;  ///< Of r².
  Lanes size_{};
  Lanes second_{};
  Lanes third_{};  ///< At least the third derivative of r² on the piece.
};

}  // namespace sinew::detail::SINEW_LANES
