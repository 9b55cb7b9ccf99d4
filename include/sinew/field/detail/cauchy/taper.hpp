#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/field/detail/cauchy/point.hpp"
#include "sinew/field/integral.hpp"
#include "sinew/skeleton/curves.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A tapered segment or arc, by a tree of fixed Gauss panels.
///
/// The integrand w³ / (w² + r²)² is analytic but for poles that lie at least l / √(1 + slope²) from
/// a panel, where l² = w² + r² at its least. Ten points integrate it to rounding on a panel whose
/// half length is under 0.3 of that, and which turns by under 30°. Each lane takes the longest such
/// panels.
class CauchyTaper {
 public:
  /// No panel is used that is longer than the curve over `steps`.
  template <Curve C>
  CauchyTaper(const C& curve, std::size_t steps, const Sizing& sizing)
      : shift_(curve.length() + curve.at(0).norm()) {
    build(curve, sizing, {0, 1}, 1.0 / static_cast<double>(steps));
    panels_.shrink_to_fit();
  }

  template <Order order>
  void add_to(Sums& sums, const Probe& probe) const {
    Total total;
    // The lanes of a panel's ancestor that were too near for it, by depth.
    std::array<Mask, most_depth + 2> pending;
    pending[0] = Lanes{} == Lanes{};
    for (std::size_t at = 0; at < panels_.size();) {
      const Panel& panel = panels_[at];
      const LaneVector offset = probe.centre - broadcast(panel.middle);
      const Lanes gap = lane_max(lane_sqrt(dot(offset, offset)) - panel.half_length, Lanes{});
      const Lanes l2 = square(panel.narrowest) + gap * gap;
      const Mask far_enough = l2 >= panel.least_l2;
      if (const Mask taking = pending[panel.depth] & far_enough; any(taking)) {
        add_panel<order>(total, panel, probe, l2, taking);
      }
      pending[panel.depth + 1] = pending[panel.depth] & ~far_enough;
      at = any(pending[panel.depth + 1]) ? at + 1 : panel.after;
    }
    sums.add<order>(total.jet, {});
    if constexpr (order == Order::enclosure) {
      sums.add(total.bounds, {});
    }
  }

 private:
  static constexpr std::size_t most_depth = 62;

  struct Node {
    Vector3 position;
    Units units;
  };

  /// Panels are stored depth first; `after` is the first outside this one's subtree.
  struct Panel {
    Vector3 middle;
    double half_length = 0;
    double narrowest = 0;
    double least_l2 = 0;  ///< At which it is accurate; 0 for a leaf.
    std::size_t depth = 0;
    std::size_t after = 0;
    std::array<Node, 10> nodes{};
  };

  /// In the user's units.
  struct Total {
    LaneJet jet;
    LaneBounds bounds;
  };

  template <Curve C>
  void build(const C& curve, const Sizing& sizing, const Range& part, double longest,
             std::size_t depth = 0) {
    const double length = curve.length();
    const auto width = [&](double t) { return std::lerp(sizing.width[0], sizing.width[1], t); };
    Panel panel{curve.at(length * part.middle()), length * part.width() / 2,
                std::min(width(part.lower), width(part.upper))};
    panel.depth = depth;
    for (std::size_t k = 0; k < panel.nodes.size(); ++k) {
      const auto [position, weight] = gauss_rule<10>()[k];
      const double t = part.lower + position * part.width();
      panel.nodes[k] = {curve.at(length * t),
                        {1 / width(t), sizing.gain * weight * length * part.width() / width(t)}};
    }
    const double widening = width(part.upper) - width(part.middle());
    panel.least_l2 = (square(panel.half_length) + square(widening)) / square(0.3);
    if (part.width() > longest) {
      panel.least_l2 = infinity;
    }
    const bool is_leaf = panel.least_l2 <= square(panel.narrowest) || depth == most_depth;
    panel.least_l2 = is_leaf ? 0 : panel.least_l2;
    const std::size_t self = panels_.size();
    panels_.push_back(panel);
    if (!is_leaf) {
      build(curve, sizing, {part.lower, part.middle()}, longest, depth + 1);
      build(curve, sizing, {part.middle(), part.upper}, longest, depth + 1);
    }
    panels_[self].after = panels_.size();
  }

  /// The Gegenbauer bounds fall as the width or the distance grows, so the least of each serve for
  /// all of a panel.
  template <Order order>
  void add_panel(Total& total, const Panel& panel, const Probe& probe, Lanes l2,
                 Mask taking) const {
    LaneJet jet;
    for (const auto& [position, units] : panel.nodes) {
      const LaneJet unit = cauchy_jet(units.s * (probe.centre - broadcast(position)));
      jet = jet + LaneJet{units.value * unit.value, units.gradient() * unit.gradient,
                          units.hessian() * unit.hessian, units.third() * unit.cubic};
    }
    total.jet = select(taking, total.jet + jet, total.jet);
    if constexpr (order == Order::enclosure) {
      const double s = 1 / panel.narrowest;
      const Lanes per_l = panel.narrowest / lane_sqrt(l2);
      const Lanes error = jet.value * (1e-13 + 16 * epsilon * shift_ * s * per_l);
      const LaneBounds bounds =
          cauchy_bounds(jet.value, error, 2.0 * per_l, per_l, s * probe.radius);
      LaneBounds& sum = total.bounds;
      sum.value_error += taking ? bounds.value_error : Lanes{};
      sum.gradient_error += taking ? s * bounds.gradient_error : Lanes{};
      sum.hessian_error += taking ? s * s * bounds.hessian_error : Lanes{};
      sum.third += taking ? s * s * s * bounds.third : Lanes{};
      sum.fourth += taking ? square(s * s) * bounds.fourth : Lanes{};
      sum.lowest += taking ? bounds.lowest : Lanes{};
      sum.highest += taking ? bounds.highest : Lanes{};
    }
  }

  double shift_;  ///< Rounding moves the nodes by a few ulps of this.
  std::vector<Panel> panels_;
};

}  // namespace sinew::detail::SINEW_LANES
