#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/mould/detail/frame.hpp"
#include "sinew/spline/refine.hpp"

namespace sinew::detail::mould {

inline NurbsCurve reversed(NurbsCurve curve) {
  std::ranges::reverse(curve.points);
  std::ranges::reverse(curve.basis.knots);
  std::ranges::for_each(curve.basis.knots, [](double& knot) { knot = -knot; });
  return curve;
}

/// A closed curve in the pull's frame, cut at its joints into arcs that each have a continuous,
/// non-zero derivative within. Its parameter runs on through them at about unit speed, and repeats.
class Outline {
 public:
  struct Sample {
    double t = 0;
    Vector3 point;
    Vector3 before;  ///< The tangents on either side.
    Vector3 after;
  };

  /// The corners of a polygon that follows it closely; they include the joints.
  std::vector<Sample> samples;

  /// Arcs no longer than `least` are dropped.
  Outline(const NurbsCurve& curve, double least) {
    const std::vector<double> breaks = curve.basis.breaks();
    double start = breaks.front();
    for (std::size_t k = 1; k < breaks.size(); ++k) {
      if (k + 1 == breaks.size() || is_joint(curve, breaks[k - 1], breaks[k], breaks[k + 1])) {
        add_arc(part_of(curve, {start, breaks[k]}), least);
        start = breaks[k];
      }
    }
  }

  [[nodiscard]] const std::vector<NurbsCurve>& arcs() const { return arcs_; }
  [[nodiscard]] double period() const { return period_; }

  /// Parameters that are closer than this are the same.
  [[nodiscard]] double slack() const { return 1e-12 * period_; }

  /// The arc that holds a parameter, and what to subtract from that to get the arc's own.
  [[nodiscard]] std::pair<const NurbsCurve&, double> arc_at(double t) const {
    const double shift = period_ * std::floor(t / period_);
    const auto start = [](const NurbsCurve& arc) { return arc.basis.knots.front(); };
    return {std::ranges::upper_bound(arcs_.begin() + 1, arcs_.end(), t - shift, {}, start)[-1],
            shift};
  }

  [[nodiscard]] Vector3 at(double t) const {
    const auto [arc, shift] = arc_at(t);
    return arc.at(t - shift);
  }

  /// Just after t if `side` is 1, and just before if it is -1. Seen along the pull, it has
  /// length 1. Where the curve comes to rest, it is the direction in which it does so.
  [[nodiscard]] Vector3 tangent(double t, double side) const {
    const auto [arc, shift] = arc_at(t + side * slack());
    Vector3 first = arc.derivatives(t - shift, 1).first;
    for (int digits = 6; digits > 0 && flat(first).norm() < 1e-9; --digits) {
      first =
          arc.derivatives(t - shift + side * std::pow(0.1, digits) * arc.basis.domain().width(), 1)
              .first;
    }
    return first / flat(first).norm();
  }

  [[nodiscard]] Sample sample(double t) const { return {t, at(t), tangent(t, -1), tangent(t, 1)}; }

  /// The parameter at a share of the way along the polygon's side k.
  [[nodiscard]] double on_side(std::size_t k, double share) const {
    return std::lerp(samples[k].t, k + 1 < samples.size() ? samples[k + 1].t : period_, share);
  }

  /// Calls `visit` with each sample strictly within a range, and its parameter there.
  template <std::invocable<const Sample&, double> Visit>
  void for_each_within(const Range& range, const Visit& visit) const {
    const double first = range.lower + slack();
    double shift = period_ * std::floor(first / period_);
    for (auto one = std::ranges::upper_bound(samples, first - shift, {}, &Sample::t);; ++one) {
      if (one == samples.end()) {
        one = samples.begin();
        shift += period_;
      }
      if (!(one->t + shift < range.upper - slack())) {
        return;
      }
      visit(*one, one->t + shift);
    }
  }

  [[nodiscard]] bool has_joint_at(double t) const {
    return !joints_within({t - 2 * slack(), t + 2 * slack()}).empty();
  }

  [[nodiscard]] std::vector<double> joints_within(const Range& range) const {
    std::vector<double> joints;
    for (double t = range.lower;;) {
      const auto [arc, shift] = arc_at(t + slack());
      t = arc.basis.knots.back() + shift;
      if (!(t < range.upper - slack()) || (!joints.empty() && t <= joints.back())) {
        return joints;
      }
      joints.push_back(t);
    }
  }

 private:
  static bool is_joint(const NurbsCurve& curve, double before, double knot, double after) {
    const Path left = part_of(curve, {before, knot}).points;
    const Path right = part_of(curve, {knot, after}).points;
    const Vector3 arriving = (left.back() - left.end()[-2]) / (knot - before);
    const Vector3 leaving = (right[1] - right[0]) / (after - knot);
    const bool may_jump = curve.basis.multiplicity(knot) >= curve.basis.degree;
    const double noise = 64 * epsilon * right[0].norm() / std::min(knot - before, after - knot);
    return flat(leaving).norm() <= noise ||
           (may_jump && (arriving - leaving).norm() > 1e-11 * leaving.norm());
  }

  void add_arc(NurbsCurve arc, double least) {
    double length = 0;
    for (std::size_t k = 1; k < arc.points.size(); ++k) {
      length += flat(arc.points[k] - arc.points[k - 1]).norm();
    }
    if (length > least) {
      const Range domain = arc.basis.domain();
      for (double& knot : arc.basis.knots) {
        knot = period_ + length * ((knot - domain.lower) / domain.width());
      }
      period_ = arc.basis.knots.back();
      arcs_.push_back(std::move(arc));
    }
  }

  std::vector<NurbsCurve> arcs_;
  double period_ = 0;
};

}  // namespace sinew::detail::mould
