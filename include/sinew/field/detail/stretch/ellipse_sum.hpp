#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "sinew/field/detail/radial/kernel_table.hpp"
#include "sinew/field/detail/stretch/ellipse_view.hpp"
#include "sinew/field/detail/stretch/round_group.hpp"

// An ellipse is cut where the kernel changes its formula, and each part is integrated by Gauss's
// rule on panels. If the integrand is analytic and at most M within two half-lengths h of a panel's
// middle, that disc holds Bernstein's ellipse of ρ = 2 + √3, and m nodes are off by at most
//
//   64 h M / (15 (ρ² - 1) ρ^(2m - 2)).

namespace sinew::detail {

/// One ellipse's share of the enclosure of one ball.
class EllipseShare {
 public:
  EllipseShare(const KernelTable& kernel, const DiscBound& disc_bound, const Ellipse& ellipse,
               const Ball& ball)
      : kernel_(&kernel),
        disc_bound_(&disc_bound),
        view_(ellipse.image, ellipse.sizing, ball.centre),
        gain_(ellipse.sizing.gain),
        radius_(ball.radius) {}

  [[nodiscard]] Enclosure enclosure() && {
    if (gap(view_.panel(view_.whole()), radius_) >= kernel_->support()) {
      return sum_;
    }
    std::vector<Range> cuts;
    for (const double distance : kernel_->breaks()) {
      view_.add_crossings(distance, 0, cuts);
    }
    for_parts(std::move(cuts), [&](const Range& part, bool is_cut) {
      if (is_cut) {
        leave_out(view_.panel(part));
      } else if (is_within(part, kernel_->support(), 0)) {
        integrate(view_.panel(part), 0);
      }
    });
    bound_ball();
    return sum_;
  }

 private:
  using Panel = EllipseView::Panel;

  static constexpr double rule_error = 2.3e-18;  ///< Over h M, for 16 nodes.
  static constexpr double accuracy = 1e-14;
  static constexpr int most_depth = 50;

  /// In kernel widths, from a ball about the query point.
  static double gap(const Panel& panel, double radius) {
    return std::max(panel.distance - radius, 0.0) / panel.widths.upper;
  }

  /// For a range in which no such sphere is crossed.
  [[nodiscard]] bool is_within(const Range& part, double widths, double offset) const {
    return view_.at(part.middle()).norm() < widths * view_.width(part.middle()) + offset;
  }

  /// Visits the cuts, and the ranges between them.
  template <std::invocable<Range, bool> Visit>
  void for_parts(std::vector<Range> cuts, const Visit& visit) const {
    std::sort(cuts.begin(), cuts.end(),
              [](const Range& a, const Range& b) { return a.lower < b.lower; });
    cuts.push_back({view_.whole().upper, view_.whole().upper});
    double done = 0;
    for (const Range& cut : cuts) {
      if (cut.lower > done) {
        visit(Range{std::exchange(done, cut.lower), cut.lower}, false);
      }
      if (cut.upper > done) {
        visit(Range{std::exchange(done, cut.upper), cut.upper}, true);
      }
    }
  }

  /// Adds a multiple of the errors of a panel whose integrand has these derivatives, in widths.
  void add_errors(const Panel& panel, double factor, double value, double first, double second) {
    const double s = 1 / panel.widths.lower;
    const double mass = factor * gain_ * panel.range.width() * s;
    sum_.remainder.value += mass * value;
    sum_.remainder.gradient += mass * first * s;
    sum_.remainder.hessian += mass * second * s * s;
  }

  void leave_out(const Panel& panel) {
    const Ceiling most = kernel_->ceiling(gap(panel, 0));
    add_errors(panel, 1, most.value, most.first, most.second);
  }

  /// At least the integrand and its derivatives on the panel's disc, in its least width.
  [[nodiscard]] Ceiling on_disc(const Panel& panel) const {
    const auto& [offset, tangent, inward, curvature, reach] = panel.frame;
    const double width = view_.width(panel.range.middle());
    const double taper = std::abs(view_.taper()) * reach / width;
    if (curvature * reach > 1 || taper > 0.5) {
      return {infinity, infinity, infinity};
    }
    const double along = tangent.norm() * reach;
    const double sag = 0.73 * view_.speed() * curvature * square(reach);  // Off the tangent.
    const double farthest = offset.norm() + along + sag;
    const double spread = 2 * std::abs(offset.dot(tangent)) * reach + square(along) +
                          2 * farthest * sag + offset.squaredNorm() * taper * (2 + taper);
    const double least = width * (1 - taper);
    const Profile most =
        (*disc_bound_)(offset.squaredNorm() / square(width), spread / square(least));
    const double r = farthest / least;
    const double k = panel.widths.lower / least;
    return {k * most.value, k * k * 2 * r * most.slope,
            k * k * k * (2 * most.slope + 4 * r * r * most.curvature)};
  }

  /// The nearer half comes first, so that less is asked of the other.
  void integrate(const Panel& panel, int depth) {
    const double mass = gain_ * panel.range.width() / panel.widths.lower;
    if (depth == most_depth || kernel_->is_negligible(gap(panel, 0), mass, sum_.jet.value)) {
      leave_out(panel);
      return;
    }
    const double q = panel.frame.middle.squaredNorm() / square(view_.width(panel.range.middle()));
    const Profile here = kernel_->profile(q);
    const double size = sum_.jet.value / mass + here.value - here.slope + std::abs(here.curvature);
    const Ceiling most = on_disc(panel);
    if (rule_error * (most.value + most.first + most.second) <=
        accuracy * (1 + q) * size + 1e-300) {
      add_errors(panel, rule_error / 2, most.value, most.first, most.second);
      add_nodes(panel);
      return;
    }
    const Panel first = view_.panel(panel.first_half());
    const Panel second = view_.panel(panel.second_half());
    const bool in_order = first.distance <= second.distance;
    integrate(in_order ? first : second, depth + 1);
    integrate(in_order ? second : first, depth + 1);
  }

  void add_nodes(const Panel& panel) {
    Jet jet;
    for (const auto& [position, weight] : gauss_rule<16>()) {
      const double t = panel.range.lower + position * panel.range.width();
      const double s = 1 / view_.width(t);
      const Vector3 offset = s * view_.at(t);
      const Profile profile = kernel_->profile(offset.squaredNorm());
      const double slope = 2 * weight * s * s * profile.slope;
      jet.value += weight * s * profile.value;
      jet.gradient -= slope * offset;
      jet.hessian += (4 * weight * s * s * s * profile.curvature * offset) * offset.transpose();
      jet.hessian.diagonal().array() += slope * s;
    }
    add_scaled(sum_.jet, gain_ * panel.range.width(), jet);
    const Ceiling most = kernel_->ceiling(gap(panel, 0));
    add_errors(panel, 128 * epsilon, most.value, most.first, most.second);
    add_errors(panel, view_.rounding() / panel.widths.lower, most.first, most.second, most.third);
  }

  void bound_ball() {
    std::vector<Range> cuts;
    if (kernel_->support() < infinity) {
      view_.add_crossings(kernel_->support(), radius_, cuts);
    }
    for_parts(std::move(cuts), [&](const Range& part, bool is_cut) {
      if (is_cut || is_within(part, kernel_->support(), radius_)) {
        bound_in_ball(view_.panel(part), 0);
      }
    });
    for (const Kink& kink : kernel_->kinks()) {
      add_jumps(kink);
    }
  }

  void bound_in_ball(const Panel& panel, int depth) {
    const double length = view_.speed() * panel.range.width();
    const bool is_long = length > std::max({panel.widths.lower, panel.distance, radius_}) ||
                         panel.widths.upper > 1.2 * panel.widths.lower;
    if (is_long && depth < most_depth) {
      bound_in_ball(view_.panel(panel.first_half()), depth + 1);
      bound_in_ball(view_.panel(panel.second_half()), depth + 1);
      return;
    }
    const double s = 1 / panel.widths.lower;
    const double mass = (1 + 1e-9) * gain_ * panel.range.width() * s;
    const double nearest = gap(panel, radius_);
    sum_.remainder.third += mass * kernel_->third_bound(nearest) * s * s * s;
    sum_.values.upper += mass * kernel_->profile(square(nearest)).value;
  }

  /// A chord of the ball may cross a point's kink twice.
  void add_jumps(const Kink& kink) {
    std::vector<Range> cuts;
    view_.add_crossings(kink.distance, radius_, cuts);
    view_.add_crossings(kink.distance, -radius_, cuts);
    for_parts(std::move(cuts), [&](const Range& part, bool is_cut) {
      if (is_cut ||
          (is_within(part, kink.distance, radius_) && !is_within(part, kink.distance, -radius_))) {
        add_errors(view_.panel(part), 2, 0, 0, kink.jump);
      }
    });
  }

  const KernelTable* kernel_;
  const DiscBound* disc_bound_;
  EllipseView view_;
  double gain_;
  double radius_;
  Enclosure sum_ = EmptyIntegral::enclose({});
};

/// The Integral of some ellipses, under a tabulated kernel.
struct EllipseSum {
  std::shared_ptr<const KernelTable> kernel;
  DiscBound disc_bound;
  std::vector<Ellipse> ellipses;

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure sum = EmptyIntegral::enclose(ball);
    for (const Ellipse& ellipse : ellipses) {
      add_share(sum, EllipseShare(*kernel, disc_bound, ellipse, ball).enclosure(), ball.radius);
    }
    return sum;
  }

  [[nodiscard]] double cost() const { return 3 * static_cast<double>(ellipses.size()); }
};

}  // namespace sinew::detail
