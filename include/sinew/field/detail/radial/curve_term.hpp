#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/field/detail/radial/curve_view.hpp"
#include "sinew/field/detail/radial/line_terms.hpp"
#include "sinew/field/detail/radial/nodes.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A piece of any curve, whose kernel width may vary linearly and its weight as a polynomial. It is
/// cut where it passes from shell to shell. On each panel the integrand is then analytic, so the
/// error of a Gauss rule follows from its size on an ellipse.
class CurveTerm {
 public:
  /// `weights` are Bernstein coefficients, over the whole curve.
  CurveTerm(CurvePiece piece, std::vector<double> weights)
      : piece_(std::move(piece)),
        weights_(std::move(weights)),
        heaviest_(std::ranges::max(weights_)),
        narrowest_(piece_.width - std::abs(piece_.widening)),
        speed_(piece_.largest(1, ellipse_axis)),
        sag_(piece_.largest(2) / 2),
        start_(piece_.at(-1)),
        chord_((piece_.at(1) - start_).norm()),
        axis_((piece_.at(1) - start_).stableNormalized()) {
    square_path();
    double binomial = 1;
    for (std::size_t k = 0; k < weights_.size(); ++k) {
      weights_[k] *= binomial;
      binomial *= static_cast<double>(weights_.size() - 1 - k) / static_cast<double>(k + 1);
    }
  }

  static double cost() { return 6; }

  [[nodiscard]] TermCluster cluster(double gain) const {
    Box ends(Vector3(piece_.origin + start_ / piece_.s));
    ends.extend(Vector3(piece_.origin + piece_.at(1) / piece_.s));
    const double margin = (sag_ + piece_.deviation) / piece_.s + 4 * epsilon * piece_.origin.norm();
    return {padded(ends, margin), {narrowest_ / piece_.s, 1 / piece_.s}, 2 * gain * density()};
  }

  [[nodiscard]] Lanes gap(const LaneVector& x) const {
    return (lane_sqrt(chord_view(x).nearest_q()) + sag_) / narrowest_;
  }

  template <std::size_t top>
  [[nodiscard]] TermJet jet(const Query& query, const LaneVector& x) const {
    TermJet sum;
    const Lanes least = lane_max(lane_sqrt(chord_view(x).nearest_q()) - sag_, Lanes{});
    const Mask used = least * least < query.horizon;
    if (any(used)) {
      const CurveView view(piece_, squares_, x);
      view.for_each_slope(used, [&](const Slope& slope, Lanes doubt) {
        add_slope<top>(sum, query, x, view, slope, doubt);
      });
    }
    const Lanes most = (lane_sqrt(dot(x, x)) + speed_) / narrowest_;
    ShellValues dropped;
    dropped.add_error(where(most * most > query.horizon, 2 * density() * query.dropped));
    sum = sum + TermJet{{}, radial_errors(dropped.error, most)};
    double s = 1;
    for (Lanes& error : sum.error) {
      error *= s;
      s /= narrowest_;
    }
    return sum;
  }

  /// Each point lies within the sag of one that moves evenly along the chord.
  [[nodiscard]] TermBounds bounds(const Query& query, const LaneVector& x, Lanes radius) const {
    const Lanes shift = rounding_shift(x, chord_) + piece_.deviation;
    radius += shift;
    const SegmentView line = chord_view(x);
    const Lanes least = lane_sqrt(line.nearest_q()) - sag_ - radius;
    const Lanes share = line.stretch.nearest() > radius + sag_ ? broadcast(0.5) : broadcast(1);
    LaneCeiling all = query.ceiling(1, least, 2, share * (2 / std::max(chord_, 1e-50)));
    const std::vector<KernelSeam>& seams = query.kernel->seams();
    if (const Mask used = seams.empty() ? Mask{} : least <= seams.front().distance; any(used)) {
      const CurveView view(piece_, squares_, x);
      view.for_each_slope(used, [&](const Slope& slope, Lanes doubt) {
        for (const KernelSeam& seam : seams) {
          add_cut(all, seam, view, slope, radius + doubt / seam.distance);
        }
      });
    }
    double factor = density();
    for (std::size_t k = 0; k < all.norm.size(); ++k, factor /= narrowest_) {
      all.norm[k] *= factor;
      if (k < all.error.size()) {
        all.error[k] *= factor;
      }
    }
    return {all, shift};
  }

 private:
  /// At least the mass for each unit of u.
  [[nodiscard]] double density() const { return piece_.half_length * heaviest_ / narrowest_; }

  [[nodiscard]] SegmentView chord_view(const LaneVector& x) const {
    return {x - broadcast(start_), axis_, chord_};
  }

  /// The terms that are lost in rounding are left out.
  void square_path() {
    std::size_t terms = 0;
    for (const Polynomial& path : piece_.path) {
      terms = std::max(terms, path.size());
      squares_.resize(2 * terms - 1);
      for (std::size_t i = 0; i < path.size(); ++i) {
        for (std::size_t j = 0; j < path.size(); ++j) {
          squares_[i + j] += path[i] * path[j];
        }
      }
    }
    const double noise = 0.1 * epsilon * largest_within(squares_, 1);
    while (squares_.size() > terms && std::abs(squares_.back()) < noise) {
      squares_.pop_back();
    }
  }

  /// At least 0, and at most the heaviest coefficient.
  [[nodiscard]] Lanes weight(Lanes u) const {
    const Lanes t = piece_.share.middle() + piece_.share.width() / 2 * u;
    Lanes sum = broadcast(weights_[0]);
    Lanes power = t;
    for (std::size_t k = 1; k < weights_.size(); ++k, power *= t) {
      sum = sum * (1.0 - t) + weights_[k] * power;
    }
    return sum;
  }

  template <std::size_t top>
  void add_slope(TermJet& sum, const Query& query, const LaneVector& x, const CurveView& view,
                 const Slope& slope, Lanes doubt) const {
    Lanes from = slope.near;
    const Lanes near_q = slope.used ? slope.near_q : broadcast(infinity);
    query.for_each_shell(near_q, slope.far_q, [&](const KernelShell& shell, Mask met) {
      const Mask leaves = met & (slope.far_q > shell.upper);
      Lanes miss = doubt;
      const Lanes cut = view.crossing(slope, from, shell.upper, leaves, miss);
      const Lanes to = met & ~leaves ? slope.far : cut;
      const Lanes middle = 0.5 * (from + to);
      const Lanes half = 0.5 * lane_abs(to - from);
      const std::span<const GaussNode> rule = gauss_rule<16>();
      for (std::size_t first = 0; first < rule.size(); first += node_block) {
        nodes_of(rule.subspan(first), x, middle, half).template add_to<top>(sum.jet, shell, met);
      }
      if constexpr (top == 3) {
        add_panel_errors(sum, shell, met, view, {middle, half}, miss);
      }
      from = to;
    });
  }

  [[nodiscard]] Nodes nodes_of(std::span<const GaussNode> rule, const LaneVector& x, Lanes middle,
                               Lanes half) const {
    NodeLanes u;
    for (std::size_t k = 0; k < node_block; ++k) {
      u[k] = middle + (2 * rule[k].position - 1) * half;
    }
    const std::array place = {at_nodes(piece_.path[0], u), at_nodes(piece_.path[1], u),
                              at_nodes(piece_.path[2], u)};
    Nodes nodes;
    for (std::size_t k = 0; k < node_block; ++k) {
      const Lanes s =
          piece_.widening == 0 ? broadcast(1) : 1.0 / (piece_.width + piece_.widening * u[k]);
      nodes.set(k, x - LaneVector{place[0][k], place[1][k], place[2][k]}, s,
                (2 * piece_.half_length * rule[k].weight) * half * s * weight(u[k]));
    }
    return nodes;
  }

  struct Panel {
    Lanes middle;
    Lanes half;
  };

  /// A cut that misses its seam by `miss` in F is as if the shell's end had moved, which changes
  /// each function by that much of the next one.
  void add_panel_errors(TermJet& sum, const KernelShell& shell, Mask met, const CurveView& view,
                        const Panel& panel, Lanes miss) const {
    const Lanes out = ellipse_axis * panel.half;
    const CurveView::Excess f = view.excess(panel.middle, shell.centre);
    const Lanes w = view.width(panel.middle);
    const Lanes s = 1.0 / lane_max(w - std::abs(piece_.widening) * out, broadcast(1e-3));
    const Lanes xi =
        shell.scale * s * s *
        (lane_abs(f.value) + out * (lane_abs(f.slope) + 0.5 * out * view.most_bend(shell.centre)));
    const Lanes sharper = lane_max(narrowest_ * s, broadcast(1));
    Lanes size = horner(shell.growth, lane_max(where(met, xi), broadcast(1)));
    size *= (sharper * sharper) * (sharper * sharper);
    for (std::size_t k = 1; k < weights_.size(); ++k) {
      size *= 1.0 + (ellipse_axis - 1) * piece_.share.width() * panel.half;
    }
    const Lanes mass = where(met, density() * panel.half);
    const double r = std::sqrt(shell.upper);
    add_errors(sum, shell, gauss_constant * 0x1p-64 * size * mass, (r * w + speed_ * out) * s);
    const Lanes strayed = 8 * shell.scale / square(narrowest_) * miss;
    add_errors(sum, shell, mass * (16 * epsilon + strayed), broadcast(r));
  }

  /// From a point of the ball, the seam cuts the curve where |F| is at most `band`. About the cut
  /// that the centre sees, F leaves that band at a slope that follows from its largest bend.
  void add_cut(LaneCeiling& all, const KernelSeam& seam, const CurveView& view, const Slope& slope,
               Lanes radius) const {
    const double level = square(seam.distance);
    const Lanes band = radius * (2 * seam.distance + radius) / square(narrowest_) + view.noise();
    const Mask met = slope.used & (slope.near_q <= level + band) & (slope.far_q >= level - band);
    if (!any(met)) {
      return;
    }
    Lanes miss{};
    const Mask crosses = met & (slope.near_q < level) & (slope.far_q > level);
    const Lanes cut = view.crossing(slope, slope.near, level, crosses, miss);
    const CurveView::Excess f = view.excess(slope.far_q <= level ? slope.far : cut, level);
    const Lanes way = band + lane_abs(f.value);
    const Lanes rise = lane_root(f.slope * f.slope - 2.0 * view.most_bend(level) * way);
    const Lanes least_rise = rise - 2 * speed_ * radius;
    const Lanes bend = view.least_bend(slope, level);
    Lanes measure = lane_abs(slope.far - slope.near);
    measure = rise > 0.0 ? lane_min(measure, 4.0 * way / (lane_abs(f.slope) + rise)) : measure;
    measure = bend > 0.0 ? lane_min(measure, 4.0 * lane_root(band / bend)) : measure;
    const Lanes density = least_rise > 0.0 ? 2 * seam.distance / least_rise : broadcast(unbounded);
    add_seam(all, seam, met, {measure, density}, radius);
  }

  CurvePiece piece_;
  std::vector<double> weights_;  ///< Times their binomial coefficients.
  double heaviest_;
  double narrowest_;
  double speed_;
  double sag_;
  Vector3 start_;
  double chord_;
  Vector3 axis_;
  Polynomial squares_;
};

}  // namespace sinew::detail::SINEW_LANES
