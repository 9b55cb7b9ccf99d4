#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/core/detail/lanes.hpp"
#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/enclosure.hpp"

// The scale-invariant integral of the compact kernel along a tapered segment, in closed form.
//
// With u the inverse of the kernel's width, the scaled offset v = u (x - y) is linear in u. Let λ
// run from 0 to 1 in proportion to u, and p = 1 - |v|². Over the λ at which p > 0,
//
//     f = m ∫ p³ / u,    ∇f = -6 m ∫ p² v,    ∇²f = m ∫ u (24 p v vᵀ - 6 p² I),
//
// where m is the gain times the length times both ends' u. The derivatives have polynomial
// integrands of degree five, which three Gauss nodes integrate exactly. A ball is the case in which
// v does not depend on λ.

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Balls, one in each lane.
struct LaneBalls {
  LaneVector centre;
  Lanes radius{};
};

struct StrutSums {
  Lanes value{};
  LaneVector gradient;
  LaneMatrix hessian;
  Lanes third{};  ///< At least the norm of the third derivatives, throughout the ball.
  Lanes most{};   ///< At least the value, throughout the ball.
  std::array<Lanes, 3> noise{};  ///< In the value, the gradient and the Hessian.
};

/// A ball, or a segment whose widths differ by a factor of at most `most_ratio`.
class StrutTerm {
 public:
  /// Within this, eight Gauss nodes give the value to 1e-12 of itself.
  static constexpr double most_ratio = 1.22;

  /// How far the jet of a kernel for which this stands may be from its own, as shares of the peak.
  static constexpr std::array<double, 3> misfit = {1e-12, 5e-8, 2e-3};

  /// Whether the bounds also hold for a kernel, because it is (1 - q)³ but for its size and width.
  ///
  /// The two are compared on spheres h apart. Their difference has third derivatives of at most T,
  /// so between spheres its Hessian is at most T h/2, its gradient T h²/8 and its value T h³/48.
  /// With T h ≤ 1/256 and T ≥ 48, that is within `misfit`.
  static bool stands_for(const KernelTable& kernel) {
    const double rim = kernel.support();
    const double peak = kernel.profile(0).value;
    const double third = 48 + kernel.third_bound(0) * rim * rim * rim / peak;
    if (!kernel.kinks().empty() || !(third < 1e5)) {
      return false;
    }
    const int spheres = 1 + static_cast<int>(256 * third);
    for (int k = 0; k <= spheres; ++k) {
      const double q = square(static_cast<double>(k) / spheres);
      const Profile here = kernel.profile(q * square(rim));
      const double difference = std::abs(here.value / peak - square(1 - q) * (1 - q)) +
                                std::abs(here.slope * square(rim) / peak + 3 * square(1 - q)) +
                                std::abs(here.curvature * square(rim * rim) / peak - 6 * (1 - q));
      if (!(difference < 1e-13)) {
        return false;
      }
    }
    return true;
  }

  StrutTerm(const Vector3& a, const Vector3& b, const std::array<double, 2>& widths, double gain)
      : start_(a),
        step_((b - a) / widths[1]),
        u_(1 / widths[0]),
        rise_(1 / widths[1] - u_),
        most_u_(u_ + std::max(rise_, 0.0)),
        mass_(gain * u_ * (a == b ? 1 : step_.norm())),
        peak_(mass_ / (u_ + std::min(rise_, 0.0))),
        noise_((rise_ == 0 ? 0 : 1e-12) + epsilon * (64 + 32 * (a.norm() + b.norm()) * most_u_)),
        inverse_step_(1 / (step_.norm() + 1e-100)) {}

  void add_to(StrutSums& sums, const LaneBalls& balls) const {
    const Line line = line_at(balls.centre);
    const Lanes shift = most_u_ * balls.radius;
    const Lanes beyond = clamped(line.foot) - line.foot;
    const Lanes squared_distance = line.least + beyond * beyond * line.squared_step;
    if (any(squared_distance < (1 + shift) * (1 + shift))) {
      add_jet(sums, line);
      add_bounds(sums, line, lane_sqrt(squared_distance), balls.radius);
    }
  }

  /// What comes within `reach` widths of a region, with x counted from its centre and in its radii.
  /// Then v = (u x + start) + λ (rise x + step).
  struct Part {
    Vector3 start;
    Vector3 step;
    double u = 0;
    double rise = 0;
    double mass = 0;
    double noise = 0;
  };

  [[nodiscard]] std::optional<Part> part_near(const Ball& region, double reach) const {
    const Vector3 offset = region.centre - start_;
    const Vector3 start = u_ * offset;
    const Vector3 step = rise_ * offset - step_;
    const double inverse = 1 / (step.squaredNorm() + 1e-200);
    const double foot = -start.dot(step) * inverse;
    const double spare =
        square(reach + most_u_ * region.radius) - (start + foot * step).squaredNorm();
    const double half = std::sqrt(std::max(spare, 0.0) * inverse);
    const double from = std::max(foot - half, 0.0);
    const double length = std::min(foot + half, 1.0) - from;
    if (!(length > 0)) {
      return std::nullopt;
    }
    const double scale = length * region.radius;
    return Part{start + from * step, length * step, (u_ + from * rise_) * region.radius,
                rise_ * scale,       mass_ * scale, noise_};
  }

 private:
  struct Span {
    Lanes from;
    Lanes to;

    [[nodiscard]] Lanes length() const { return to - from; }
  };

  /// v as a function of λ.
  struct Line {
    LaneVector start;
    LaneVector step;
    Lanes squared_step;
    Lanes inverse_step;  ///< Of its length.
    Lanes foot;          ///< The λ at which |v| is least.
    Lanes least;         ///< |v|² there.

    [[nodiscard]] Span within(Lanes radius) const {
      const Lanes half = lane_sqrt(lane_max(radius * radius - least, Lanes{})) * inverse_step;
      return {clamped(foot - half), clamped(foot + half)};
    }
  };

  static Lanes clamped(Lanes share) { return lane_min(lane_max(share, Lanes{}), broadcast(1)); }

  [[nodiscard]] Line line_at(const LaneVector& point) const {
    const LaneVector offset = point - broadcast(start_);
    const LaneVector start = u_ * offset;
    Line line{start,
              broadcast(-step_),
              broadcast(step_.squaredNorm()),
              broadcast(inverse_step_),
              Lanes{},
              Lanes{}};
    if (rise_ != 0) {
      line.step = line.step + rise_ * offset;
      line.squared_step = dot(line.step, line.step) + 1e-200;
      line.inverse_step = 1 / lane_sqrt(line.squared_step);
    }
    line.foot = -dot(start, line.step) * line.inverse_step * line.inverse_step;
    const LaneVector nearest = start + line.foot * line.step;
    line.least = dot(nearest, nearest);
    return line;
  }

  /// Over the span, let s run from -1 to 1. Then v = middle + s half, u = u0 + s u1 and
  /// p = p0 - s p1 - s² p2.
  struct Chord {
    LaneVector middle;
    LaneVector half;
    Lanes u0, u1;
    Lanes p0, p1, p2;
  };

  void add_jet(StrutSums& sums, const Line& line) const {
    const Span span = line.within(broadcast(1));
    const Lanes at = (span.from + span.to) / 2;
    const Lanes reach = span.length() / 2;
    const LaneVector middle = line.start + at * line.step;
    const LaneVector half = reach * line.step;
    const Chord chord{middle,
                      half,
                      u_ + rise_ * at,
                      rise_ * reach,
                      lane_max(1 - dot(middle, middle), Lanes{}),
                      2 * dot(middle, half),
                      reach * reach * line.squared_step};
    const Lanes mass = mass_ * span.length();
    sums.value += rise_ == 0 ? peak_ * span.length() * mean_cube(chord) : mass * mean_value(chord);
    add_derivatives(sums, chord, mass);
  }

  static Lanes mean_cube(const Chord& chord) {
    const Lanes& a = chord.p0;
    const Lanes& c = chord.p2;
    const Lanes bb = chord.p1 * chord.p1;
    return a * (a * (a - c) + bb + 0.6 * c * c) - c * (0.6 * bb + c * c * (1.0 / 7));
  }

  /// The mean of p³ / u. Opposite nodes share one division.
  static Lanes mean_value(const Chord& chord) {
    const std::array<GaussNode, 8>& rule = gauss_rule<8>();
    Lanes sum{};
    for (std::size_t k = 0; k < rule.size() / 2; ++k) {
      const double s = 2 * rule[k].position - 1;
      const Lanes even = chord.p0 - s * s * chord.p2;
      const Lanes ahead = even - s * chord.p1;
      const Lanes behind = even + s * chord.p1;
      const Lanes u_ahead = chord.u0 + s * chord.u1;
      const Lanes u_behind = chord.u0 - s * chord.u1;
      sum += rule[k].weight *
             (ahead * ahead * ahead * u_behind + behind * behind * behind * u_ahead) /
             (u_ahead * u_behind);
    }
    return sum;
  }

  static void add_derivatives(StrutSums& sums, const Chord& chord, Lanes mass) {
    constexpr double s = 0.7745966692414834;  // √(3/5)
    const Lanes side_weight = 5.0 / 18 * mass;
    const Lanes even = chord.p0 - 0.6 * chord.p2;
    const Lanes ahead = even - s * chord.p1;
    const Lanes behind = even + s * chord.p1;
    // Each node's weight times p, and the same times u.
    const Lanes wa = side_weight * ahead;
    const Lanes wb = side_weight * behind;
    const Lanes wm = 8.0 / 18 * mass * chord.p0;
    const Lanes ua = wa * (chord.u0 + s * chord.u1);
    const Lanes ub = wb * (chord.u0 - s * chord.u1);
    const Lanes um = wm * chord.u0;

    sums.gradient = sums.gradient - 6 * (wa * ahead + wb * behind + wm * chord.p0) * chord.middle -
                    6 * s * (wa * ahead - wb * behind) * chord.half;
    const Lanes mixed = 24 * s * (ua - ub);
    const LaneVector with_middle = 12 * (ua + ub + um) * chord.middle + mixed * chord.half;
    sums.hessian = sums.hessian + symmetric_product(with_middle, chord.middle) +
                   outer(14.4 * (ua + ub), chord.half) +
                   identity_times(-6 * (ua * ahead + ub * behind + um * chord.p0));
  }

  /// The kernel's third derivative is at most 21.5 out to 0.89, and 48 from there to the rim. Along
  /// a line, the integral of what exceeds 21.5 is at most 11. That of the whole is at most 36.5,
  /// and falls to 27.5 as the line's distance grows from 0.41 to 0.62.
  void add_bounds(StrutSums& sums, const Line& line, Lanes distance, Lanes radius) const {
    const Lanes shift = most_u_ * radius;
    const Span near = line.within(1 + shift);
    const Lanes rim = near.length() - line.within(lane_max(0.89 - shift, Lanes{})).length();
    const Lanes least_step = line.squared_step * line.inverse_step - std::abs(rise_) * radius;
    const Lanes per_length =
        rise_ == 0 ? line.inverse_step : 1 / lane_max(least_step, broadcast(1e-100));
    const Lanes off_line = lane_sqrt(line.least) - shift;
    const Lanes whole = 36.5 - 9 * clamped((off_line - 0.41) * (1 / 0.21));
    const Lanes integral =
        lane_min(21.5 * near.length() + lane_min(26.5 * rim, 11 * per_length), whole * per_length);
    sums.third += mass_ * square(most_u_) * integral;

    const Lanes gap = lane_min(lane_max(distance - shift, Lanes{}), broadcast(1));
    const Lanes p = 1 - gap * gap;
    const Lanes size = peak_ * near.length();
    sums.most += peak_ * lane_min(near.length(), 32.0 / 35 * per_length) * p * p * p;
    sums.noise[0] += (noise_ + misfit[0]) * size;
    sums.noise[1] += (6 * noise_ + misfit[1]) * most_u_ * size;
    sums.noise[2] += (48 * noise_ + misfit[2]) * square(most_u_) * size;
  }

  Vector3 start_;
  Vector3 step_;  ///< From start to end, times the end's u.
  double u_;      ///< At the start.
  double rise_;   ///< Of u, to the end.
  double most_u_;
  double mass_;
  double peak_;   ///< At least mass / u.
  double noise_;  ///< As a share of the magnitudes. It covers the rounding of the ends themselves.
  double inverse_step_;
};

}  // namespace sinew::detail::SINEW_LANES
