#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <span>

#include "sinew/field/detail/cauchy/bounds.hpp"
#include "sinew/field/detail/cauchy/moments.hpp"
#include "sinew/field/detail/cauchy/polynomial_jet.hpp"

// What the series of moments.hpp leaves out.
//
// In five dimensions the kernel is |R - D|⁻⁴, with R = (r, w₀, 0) and D = (d, 0, √(w² - w₀²)), and
// the series is its Taylor series in D. By Gegenbauer's bound, the m-th derivative of |R|⁻⁴ has a
// norm of at most (m + 3)! / (6 l^(m+4)), where l = |R|; for a symmetric form, that bounds its
// value on any unit vectors. So the k-th derivative of the n-th term is at most
//
//   (n + k + 3)! / (6 n!) |D|ⁿ / l^(n+k+4).
//
// From one n to the next that changes by the factor q (n + k + 4) / (n + 1), which falls with n. So
// a geometric series bounds the terms left out.

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The Cauchy field of a cluster, seen from afar.
class FarField {
 public:
  FarField(const TermCluster& cluster, std::span<const PointSource> sources)
      : bounds_(cluster.bounds),
        width_(cluster.widths.lower),
        reach_(std::sqrt(bounds_.sizes().squaredNorm() / 4 +
                         (square(cluster.widths.upper) - square(width_)))),
        unit_(reach_ + width_),
        count_(static_cast<double>(sources.size() + series_size)),
        shift_(bounds_.center().norm() / unit_) {
    const MomentSums sums(sources, cluster, unit_);
    strength_ = sums.strength();
    next_moment_ = sums.next_moment();
    coefficients_ = sums.coefficients();
  }

  /// The cluster from each lane's centre, in its own unit of length.
  struct View {
    LaneVector r;
    Lanes t{};
    Lanes per_l{};
    Lanes q{};
    Lanes first_left_out{};
    Lanes rounding{};

    /// Of the value. It is infinite if the cluster is too near.
    [[nodiscard]] Lanes error() const {
      return q < largest_q ? tail(0) + rounding : broadcast(infinity);
    }

    /// The terms left out of the k-th derivative, but for the factor that k brings to the first.
    [[nodiscard]] Lanes tail(int k) const {
      return first_left_out / (1.0 - (next + 4 + k) / (next + 1) * q);
    }
  };

  [[nodiscard]] View view_from(const LaneVector& centre) const {
    const LaneVector r = (1 / unit_) * (centre - broadcast(Vector3(bounds_.center())));
    const Lanes t = 1.0 / (square(width_ / unit_) + dot(r, r));
    const Lanes per_l = lane_sqrt(t);
    const Lanes t2 = t * t;
    static_assert(series_degree == 7, "the powers of t and the cancellation depend on it");
    return {
        .r = r,
        .t = t,
        .per_l = per_l,
        .q = reach_ / unit_ * per_l,
        .first_left_out = (next + 1) * (next + 2) * (next + 3) / 6 * next_moment_ * t2 * t2 * t2,
        .rounding = cancellation * epsilon * strength_ * t2 * (count_ + shift_ * per_l)};
  }

  /// The cluster's share, in the user's units. It is true where the view's error is finite.
  struct Share {
    LaneJet jet;
    LaneBounds bounds;
  };

  [[nodiscard, gnu::flatten, gnu::noinline]] Share share(const View& view,
                                                         const Probe& probe) const {
    const double s = 1 / unit_;
    const LaneJet jet = jet_at(view.r, view.t);
    return {{jet.value, s * jet.gradient, s * s * jet.hessian, {}},
            bounds_of(jet.value, view, probe)};
  }

 private:
  static constexpr double next = series_degree + 1;
  static constexpr double largest_q = 0.6;

  /// At least the sum of the terms' magnitudes, as a multiple of the first: Σ (k + 1)(2√3 q + q²)ᵏ.
  static constexpr double cancellation = 1e4;

  /// At least the factor that a derivative brings to a term's magnitude, times l.
  static constexpr double steepest = 40;

  /// G(z, t) = t² Σ tʲ P_j(z) and its derivatives.
  struct Series {
    PolynomialJet by_z;
    Lanes by_t{};
    Lanes by_tt{};
    LaneVector by_zt;
  };

  [[nodiscard]] Series series_at(const LaneVector& z, Lanes t) const {
    Series sum;
    const double* coefficient = coefficients_.data();
    Lanes power = broadcast(1);  // tʲ
#pragma GCC unroll 4
    for (int j = 0; 2 * j <= int{series_degree}; ++j) {
      const PolynomialJet p = polynomial_jet(coefficient, int{series_degree} - 2 * j, z);
      const Lanes plain = power * t * t;
      const Lanes slope = (j + 2.0) * power * t;
      sum.by_z = {sum.by_z.value + plain * p.value, sum.by_z.gradient + plain * p.gradient,
                  sum.by_z.hessian + plain * p.hessian};
      sum.by_t += slope * p.value;
      sum.by_tt += (j + 2.0) * (j + 1.0) * power * p.value;
      sum.by_zt = sum.by_zt + slope * p.gradient;
      power *= t;
    }
    return sum;
  }

  /// The chain rule, first for F(r, t) = G(t r, t), then for t as a function of r.
  [[nodiscard]] LaneJet jet_at(const LaneVector& r, Lanes t) const {
    const Series g = series_at(t * r, t);
    const LaneVector turned = g.by_z.hessian * r + g.by_zt;
    const Lanes f_t = g.by_t + dot(r, g.by_z.gradient);
    const Lanes f_tt = g.by_tt + dot(r, turned + g.by_zt);
    const LaneVector f_rt = g.by_z.gradient + t * turned;
    const Lanes rate = -2.0 * t * t;  // ∇t = rate r
    return {g.by_z.value,
            t * g.by_z.gradient + (f_t * rate) * r,
            (t * t) * g.by_z.hessian + symmetric_product(f_rt, rate * r) +
                outer(rate * (f_tt * rate - 4.0 * t * f_t), r) + identity_times(f_t * rate),
            {}};
  }

  /// The third derivatives and the range are bounded as for one primitive, which fills the box.
  [[nodiscard]] LaneBounds bounds_of(Lanes value, const View& view, const Probe& probe) const {
    const Lanes per_nearest =
        1.0 / lane_sqrt(square(width_) + squared_distance(bounds_, probe.centre));
    const Lanes radius = probe.radius;
    const Lanes per_l = view.per_l / unit_;
    const Lanes error = view.error();
    const Lanes growth = series_growth(radius * per_nearest);
    const Lanes shrink = 1.0 / (1.0 + radius * per_nearest);
    return {.value_error = error,
            .gradient_error = per_l * ((next + 4) * view.tail(1) + steepest * view.rounding),
            .hessian_error =
                per_l * per_l *
                ((next + 4) * (next + 5) * view.tail(2) + square(steepest) * view.rounding),
            .third = cauchy_third_bound(value + error, per_nearest, radius),
            .lowest = lane_max(value - error, Lanes{}) * (shrink * shrink) * (shrink * shrink),
            .highest = (value + error) * (growth * growth) * (growth * growth)};
  }

  static Lanes squared_distance(const Box& box, const LaneVector& x) {
    const auto beyond = [&](Lanes place, Eigen::Index axis) {
      return lane_max(lane_max(box.min()[axis] - place, place - box.max()[axis]), Lanes{});
    };
    const LaneVector gap{beyond(x.x, 0), beyond(x.y, 1), beyond(x.z, 2)};
    return dot(gap, gap);
  }

  Box bounds_;
  double width_;  ///< w₀
  double reach_;  ///< At least |D|.
  double unit_;
  double count_;  ///< At least the roundings in a term.
  double shift_;  ///< Rounding moves the sources by a few ulps of this.
  double strength_ = 0;
  double next_moment_ = 0;
  std::array<double, series_size> coefficients_{};
};

}  // namespace sinew::detail::SINEW_LANES
