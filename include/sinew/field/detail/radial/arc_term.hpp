#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <type_traits>
#include <utility>

#include "sinew/field/detail/radial/arc_view.hpp"
#include "sinew/field/detail/radial/line_terms.hpp"
#include "sinew/field/detail/radial/nodes.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A circular arc of one width. It is integrated as a CurveTerm is, but its cuts have a closed
/// form, and the two sides of its nearest point share their nodes.
class ArcTerm {
 public:
  /// In kernel widths, about its middle.
  explicit ArcTerm(ArcFrame arc)
      : arc_(std::move(arc)),
        radius_(1 / arc_.curvature),
        half_angle_(arc_.curvature * arc_.extent / 2),
        is_circle_(half_angle_ >= (1 - 4 * epsilon) * pi),
        ends_{arc_.at(0), arc_.at(arc_.extent)} {}

  static double cost() { return 5; }

  [[nodiscard]] Lanes gap(const LaneVector& x) const { return distance(ArcView(arc_, x), x); }

  template <std::size_t top>
  [[nodiscard]] TermJet jet(const Query& query, const LaneVector& x) const {
    const ArcView view(arc_, x);
    Sum sum;
    if (any(view.q0 < query.horizon)) {
      // Both sides of the nearest point, then only the one behind it, then perhaps both again.
      const Lanes middle = is_circle_ ? Lanes{} : view.from_middle.angle();
      const Lanes first = is_circle_ ? broadcast(pi) : half_angle_ - middle;
      const Lanes last = is_circle_ ? first : half_angle_ + middle;
      const Lanes folded = last > pi ? 2 * pi - last : last;
      add_range<top>(sum, query, view, {Lanes{}, first, 2});
      add_range<top>(sum, query, view, {lane_abs(first), folded, 1});
      add_range<top>(sum, query, view, {folded, last > pi ? broadcast(pi) : folded, 2});
    }
    const Lanes most = lane_min(lane_sqrt(view.q0 + view.rise), PointTerm::gap(x) + arc_.extent);
    ShellValues dropped;
    dropped.add_error(where(most * most > query.horizon, arc_.extent * query.dropped));
    return sum.errors + TermJet{sum.moments.jet(view), radial_errors(dropped.error, most)};
  }

  /// From the nearest point of the arc, q rises as it does along a line that is shorter by
  /// √(ρ / R) sin(φ/2) / (φ/2), at ρ from the axis.
  [[nodiscard]] TermBounds bounds(const Query& query, const LaneVector& x, Lanes radius) const {
    const ArcView view(arc_, x);
    const Lanes shift = rounding_shift(x, arc_.extent);
    radius += shift;
    const Lanes from_axis = lane_max(view.from_axis - radius, broadcast(1e-30));
    const Lanes widest = lane_min(query.kernel->end() / (4 * radius_ * from_axis), broadcast(1));
    const Lanes share = lane_sqrt(radius_ / from_axis) * (1.0 + 0.571 * widest);
    const Lanes least = distance(view, x) - radius;
    LaneCeiling all = query.ceiling(1, least, arc_.extent, share);
    for (const KernelSeam& seam : query.kernel->seams()) {
      const Mask met =
          (least <= seam.distance) & (lane_sqrt(view.q0 + view.rise) + radius >= seam.distance);
      if (any(met)) {
        add_seam(all, seam, met, cut_by(seam.distance, view, x, radius), radius);
      }
    }
    return {all, shift};
  }

 private:
  static constexpr double pi = std::numbers::pi;

  /// Angles from the nearest point, on one side of it or on both.
  struct Angles {
    Lanes from;
    Lanes to;
    double sides;
  };

  struct Sum {
    ArcMoments moments;
    TermJet errors;
    Lanes largest{};  ///< The size of the first shell that was met.
  };

  /// sin(x) / x and cos(x) as series in x², for x up to π / 2.
  static const std::array<Polynomial, 2>& series() {
    static const std::array<Polynomial, 2> both = [] {
      std::array<Polynomial, 2> terms = {{{1}, {1}}};
      for (int k = 1; k < 11; ++k) {
        terms[0].push_back(-terms[0].back() / (2 * k * (2 * k + 1)));
        terms[1].push_back(-terms[1].back() / (2 * k * (2 * k - 1)));
      }
      return terms;
    }();
    return both;
  }

  static Lanes half_sine(Lanes angle) {
    return 0.5 * angle * horner(series()[0], 0.25 * angle * angle);
  }

  [[nodiscard]] Lanes to_end(const LaneVector& x, std::size_t end) const {
    return PointTerm::gap(x - broadcast(ends_[end]));
  }

  [[nodiscard]] Lanes distance(const ArcView& view, const LaneVector& x) const {
    if (is_circle_) {
      return lane_sqrt(view.q0);
    }
    return view.from_middle.angle() <= half_angle_ ? lane_sqrt(view.q0)
                                                   : lane_min(to_end(x, 0), to_end(x, 1));
  }

  /// No panel turns by more than a right angle.
  template <std::size_t top>
  void add_range(Sum& sum, const Query& query, const ArcView& view, const Angles& range) const {
    for (const double start : {0.0, pi / 2}) {
      Lanes from = lane_max(range.from, broadcast(start));
      const Lanes end = lane_min(range.to, broadcast(start + pi / 2));
      const Mask used = (from < end) & (view.q0 + start / pi * view.rise < query.horizon);
      if (!any(used)) {
        continue;
      }
      const auto q_at = [&](Lanes angle) {
        return view.q0 + view.rise * half_sine(angle) * half_sine(angle);
      };
      const Lanes far_q = q_at(end);
      const auto add_shell = [&](const KernelShell& shell, Mask met) {
        const Mask leaves = met & (far_q > shell.upper);
        Lanes to = met ? end : from;
        if (any(leaves)) {
          to = leaves ? lane_clamp(view.angle_at(broadcast(shell.upper)), from, end) : to;
        }
        add_panel<top>(sum, shell, met, view, {from, to, range.sides});
        if constexpr (top == 3) {
          add_layer(sum.moments, query, shell.upper, leaves, view, range.sides);
        }
        from = to;
      };
      query.for_each_shell(used ? q_at(from) : broadcast(infinity), far_q, add_shell);
    }
  }

  /// A shell that is a millionth of the first needs only half the nodes.
  template <std::size_t top>
  void add_panel(Sum& sum, const KernelShell& shell, Mask met, const ArcView& view,
                 const Angles& panel) const {
    sum.largest = lane_max(sum.largest, where(met, broadcast(shell.beyond)));
    const Mask faint = met & (1e6 * shell.beyond < sum.largest);
    for (const bool coarse : {false, true}) {
      const Mask taken = coarse ? faint : met & ~faint;
      const std::span rule = coarse ? std::span<const GaussNode>(gauss_rule<8>())
                                    : std::span<const GaussNode>(gauss_rule<16>());
      for (std::size_t first = 0; first < rule.size() && any(taken); first += node_block) {
        add_nodes<top>(sum.moments, shell, taken, view, panel, rule.subspan(first));
      }
    }
    if constexpr (top == 3) {
      // Bounds on sinh and cosh - 1, out to the ellipse, bound the change of cos φ.
      const Lanes half = 0.5 * (panel.to - panel.from);
      const Lanes out = ellipse_axis * half;
      const Lanes odd = out * (1.0 + 0.2 * out * out);
      const Lanes even = 0.5 * out * out * (1.0 + 0.1 * out * out);
      const Lanes sine = half_sine(panel.from + half);
      const Lanes change =
          lane_abs(0.5 - sine * sine) * even + sine * lane_root(1.0 - sine * sine) * odd;
      const Lanes xi =
          lane_abs(shell.centre - view.q0 - view.rise * sine * sine) + view.rise * change;
      const Lanes size = horner(shell.growth, lane_max(where(met, shell.scale * xi), broadcast(1)));
      const Lanes mass = where(met, panel.sides * radius_ * half);
      const Lanes decay = faint ? broadcast(0x1p-32) : broadcast(0x1p-64);
      const double r = std::sqrt(shell.upper);
      add_errors(sum.errors, shell, gauss_constant * decay * size * mass,
                 r + radius_ * (odd + even));
      add_errors(sum.errors, shell, 16 * epsilon * mass, broadcast(r));
    }
  }

  template <std::size_t top>
  void add_nodes(ArcMoments& moments, const KernelShell& shell, Mask taken, const ArcView& view,
                 const Angles& panel, std::span<const GaussNode> rule) const {
    const Lanes length = where(taken, panel.to - panel.from);
    NodeLanes halves;
    NodeLanes squares;
    for (std::size_t k = 0; k < node_block; ++k) {
      halves[k] = 0.5 * (panel.from + rule[k].position * length);
      squares[k] = halves[k] * halves[k];
    }
    NodeLanes sines = at_nodes(series()[0], squares);
    NodeLanes xi;
    for (std::size_t k = 0; k < node_block; ++k) {
      sines[k] *= halves[k];
      xi[k] =
          where(taken, shell.scale * (shell.centre - view.q0 - view.rise * sines[k] * sines[k]));
    }
    const NodeLanes cosines = top > 0 ? at_nodes(series()[1], squares) : sines;
    const auto add = [&]<std::size_t order>(std::integral_constant<std::size_t, order> /*order*/) {
      if constexpr (order <= top) {
        const NodeLanes values = at_nodes(shell.parts[KernelShell::value + order], xi);
        for (std::size_t k = 0; k < node_block; ++k) {
          const Lanes chord = 2 * radius_ * sines[k];
          moments.add<order>(panel.sides * radius_ * rule[k].weight * length * values[k],
                             view.aside + chord * sines[k], chord * cosines[k],
                             broadcast(2 - panel.sides));
        }
      }
    };
    add(std::integral_constant<std::size_t, 0>{});
    add(std::integral_constant<std::size_t, 1>{});
    add(std::integral_constant<std::size_t, 2>{});
    add(std::integral_constant<std::size_t, 3>{});
  }

  /// What a jump of K'' at q adds to the integral of its derivative.
  void add_layer(ArcMoments& moments, const Query& query, double q, Mask crossed,
                 const ArcView& view, double sides) const {
    for (const KernelSeam& seam : query.kernel->seams()) {
      if (seam.curvature != 0 && seam.distance == std::sqrt(q)) {
        const Lanes rate = lane_root((q - view.q0) * (view.q0 + view.rise - q));
        const Mask taken = crossed & (rate > 1e-30);
        const Lanes per_rise = where(taken, 2 * radius_ / view.rise);
        moments.add<3>(where(taken, sides * radius_ * seam.curvature / rate),
                       view.aside + per_rise * (q - view.q0), per_rise * rate,
                       broadcast(2 - sides));
      }
    }
  }

  /// With d0 and d1 for the least and the greatest distance to the circle, a sphere of radius r
  /// sweeps each side of it at 2 r R / √((r² - d0²)(d1² - r²)).
  [[nodiscard]] SeamCut cut_by(double r, const ArcView& view, const LaneVector& x,
                               Lanes radius) const {
    const Lanes least = lane_sqrt(view.q0) + radius;
    const Lanes most = lane_max(lane_sqrt(view.q0 + view.rise) - radius, Lanes{});
    const Lanes inside = r * r - least * least;
    const Lanes outside = most * most - r * r;
    const Mask even = (inside > 1e-30) & (outside > 1e-30);
    const Lanes each = 2 * r * radius_ / lane_sqrt(even ? inside * outside : broadcast(1));
    const Lanes inner = lane_max(r - radius, Lanes{});
    const Lanes swept = view.angle_at((r + radius) * (r + radius)) - view.angle_at(inner * inner);
    Mask smooth = even;
    for (std::size_t end = 0; end < 2 && !is_circle_; ++end) {
      smooth &= lane_abs(to_end(x, end) - r) > radius;
    }
    const Lanes bending = 2.0 * each * (least / inside + most / outside + 3 / r * (1.0 + each));
    return {lane_min(2 * radius_ * swept, broadcast(arc_.extent)),
            even ? 2.0 * each : broadcast(unbounded), smooth ? bending : broadcast(unbounded)};
  }

  ArcFrame arc_;
  double radius_;
  double half_angle_;
  bool is_circle_;
  std::array<Vector3, 2> ends_;
};

}  // namespace sinew::detail::SINEW_LANES
