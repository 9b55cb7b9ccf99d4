#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/radial/arc_term.hpp"
#include "sinew/field/detail/radial/curve_term.hpp"
#include "sinew/field/detail/radial/sheet_terms.hpp"
#include "sinew/field/detail/tree/cluster_tree.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A general term at its place, and with its units.
struct PlacedTerm {
  std::variant<PointTerm, SegmentTerm, ArcTerm, CurveTerm, SheetTerm, SolidTerm> shape;
  Vector3 origin;
  double s = 1;
  double gain = 0;
  TermCluster cluster;

  [[nodiscard]] LaneVector offset(const LaneVector& x) const { return s * (x - broadcast(origin)); }
};

/// The Integral of general terms. Each query leaves out those beyond its own reach, and covers them
/// all by one bound.
class GeneralSum {
 public:
  GeneralSum(std::shared_ptr<const ShellKernel> kernel, std::vector<PlacedTerm> terms,
             const SumPlan& plan)
      : kernel_(std::move(kernel)), terms_(std::move(terms)), uses_tree_(plan.uses_tree) {
    std::vector<TermCluster> clusters;
    Range strengths{infinity, 0};
    for (const PlacedTerm& term : terms_) {
      const TermCluster& own = clusters.emplace_back(term.cluster);
      strengths = {std::min({strengths.lower, term.gain, own.mass}),
                   std::max(strengths.upper, term.gain)};
      double mass = own.mass < infinity ? own.mass : 0;  // A whole plane is always in reach.
      for (double& moment : masses_) {
        moment += mass;
        mass /= own.widths.lower;
      }
    }
    tree_ = ClusterTree(clusters);
    set_horizons(1e-14 * strengths.lower / strengths.upper);
    set_reach(plan.tolerance);
  }

  void values(std::span<const Vector3> points, std::span<double> results) const {
    run<Order::value>(points, results);
  }

  void jets(std::span<const Vector3> points, std::span<Jet> results) const {
    run<Order::jet>(points, results);
  }

  void enclose(std::span<const Ball> balls, std::span<Enclosure> results) const {
    run<Order::enclosure>(balls, results);
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure result;
    enclose({&ball, 1}, {&result, 1});
    return result;
  }

  /// A kernel that ends or fades fast has few terms in reach at a time.
  [[nodiscard]] double cost() const {
    double sum = 0;
    for (const PlacedTerm& term : terms_) {
      sum += std::visit([](const auto& shape) { return shape.cost(); }, term.shape);
    }
    const auto count = static_cast<double>(terms_.size());
    const double endless = horizons_.empty() ? count : 64;
    const double usual = kernel_->end() < 100 ? 4 : endless;
    const double shells = std::min(static_cast<double>(kernel_->shells().size()), 5.0);
    return 0.04 * (1 + shells) * sum * std::min(usual / count, 1.0);
  }

 private:
  /// Far shells are lost in the rounding of the nearest term, if the kernel fades fast.
  void set_horizons(double negligible) {
    const std::vector<KernelShell>& shells = kernel_->shells();
    if (!kernel_->seams().empty() || kernel_->bounds(0, 100).norm[0] > 1e-30) {
      return;
    }
    std::size_t horizon = 0;
    for (const KernelShell& shell : shells) {
      const double least = negligible * shell.at(KernelShell::value, shell.upper);
      while (horizon < shells.size() && shells[horizon].beyond > least) {
        ++horizon;
      }
      horizons_.push_back(horizon);
    }
    horizons_.push_back(shells.size());
  }

  /// From the reach on, all the terms together stay within the tolerance.
  void set_reach(double tolerance) {
    reach_ = kernel_->reach();
    const auto fits = [&](double distance) {
      const Bounds<double>& most = kernel_->bounds(0, distance);
      return masses_[0] * (most.norm[0] + most.error[0]) < 0.9 * tolerance;
    };
    while (reach_ > 0.1 && fits(0.97 * reach_)) {
      reach_ *= 0.97;
    }
  }

  template <Order order, std::copyable Place, std::copyable Result>
  void run(std::span<const Place> places, std::span<Result> results) const {
    for (std::size_t first = 0; first < places.size(); first += lane_count) {
      const std::size_t count = std::min(lane_count, places.size() - first);
      const Totals totals = sum<order>(make_probe(places.subspan(first, count)));
      for (std::size_t lane = 0; lane < count; ++lane) {
        totals.read(lane, results[first + lane]);
      }
    }
  }

  static Lanes squared_gap(const TermCluster& cluster, const LaneVector& x) {
    const LaneVector low = broadcast(Vector3(cluster.bounds.min()));
    const LaneVector high = broadcast(Vector3(cluster.bounds.max()));
    const LaneVector gap =
        x - LaneVector{lane_clamp(x.x, low.x, high.x), lane_clamp(x.y, low.y, high.y),
                       lane_clamp(x.z, low.z, high.z)};
    return (1 - 16 * epsilon) * dot(gap, gap);
  }

  /// Calls `visit(term, mask)` on the terms that some ball, grown by `reach` widths, may meet.
  /// A visit may shrink the reach.
  template <std::invocable<const PlacedTerm&, Mask> Visit>
  void for_each_within(const Probe& probe, const Lanes& reach, const Visit& visit) const {
    const auto within = [&](const TermCluster& cluster) {
      const Lanes most = reach * cluster.widths.upper + probe.radius;
      return squared_gap(cluster, probe.centre) <= most * most;
    };
    tree_.for_each_leaf(
        [&](const TermCluster& cluster) { return !uses_tree_ || any(within(cluster)); },
        [&](const ClusterTree::Node& leaf) {
          for (const std::size_t k : tree_.members(leaf)) {
            if (const Mask mask = within(terms_[k].cluster); any(mask)) {
              visit(terms_[k], mask);
            }
          }
        });
  }

  /// At least the distance to the nearest term, in its widths. The leaf that is tried first makes
  /// the search short, and does not change its result.
  [[nodiscard]] Lanes nearest(const LaneVector& x) const {
    Lanes least = broadcast(reach_);
    const auto offer = [&](const PlacedTerm& term, Mask /*near*/) {
      const auto gap = [&](const auto& shape) { return shape.gap(term.offset(x)); };
      const Lanes to_box = lane_sqrt(squared_gap(term.cluster, x)) / term.cluster.widths.upper;
      least = lane_min(least, lane_max(std::visit(gap, term.shape), (1 + 1e-9) * to_box));
    };
    const std::vector<ClusterTree::Node>& nodes = tree_.nodes();
    std::size_t at = 0;
    while (!nodes[at].is_leaf()) {
      const std::size_t left = nodes[at].children;
      const auto gap = [&](std::size_t k) { return squared_gap(nodes[k].cluster, x)[0]; };
      at = gap(left + 1) < gap(left) ? left + 1 : left;
    }
    if (at > 0) {
      offer(terms_[tree_.members(nodes[at]).front()], Mask{});
    }
    for_each_within({x, Lanes{}}, least, offer);
    return least;
  }

  [[nodiscard]] Query query_at(const LaneVector& x) const {
    Query query{kernel_.get(), broadcast(kernel_->end())};
    if (!horizons_.empty()) {
      const std::vector<KernelShell>& shells = kernel_->shells();
      const Lanes gap = nearest(x);
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        if (const std::size_t k = horizons_[kernel_->shell_at(square(gap[lane]))];
            k < shells.size()) {
          query.horizon[lane] = shells[k].lower;
          query.dropped[lane] = shells[k].beyond;
        }
      }
    }
    return query;
  }

  template <Order order>
  [[nodiscard]] Totals sum(const Probe& probe) const {
    const Query query = query_at(probe.centre);
    const Lanes reach = lane_min(lane_sqrt(query.horizon), broadcast(reach_));
    Totals totals;
    Lanes taken{};
    for_each_within(probe, reach, [&](const PlacedTerm& term, Mask mask) {
      const Query own{query.kernel, where(mask, query.horizon), query.dropped};
      const auto add = [&](const auto& shape) {
        add_term<order>(totals, own, probe, term, shape, where(mask, broadcast(term.gain)));
      };
      std::visit(add, term.shape);
      taken += where(mask, broadcast(1));
    });
    if constexpr (order == Order::enclosure) {
      if (const Mask some = taken < static_cast<double>(terms_.size());
          any(some & (reach < kernel_->reach()))) {
        totals.leave_out(all_beyond(query, reach, some));
      }
    }
    return totals;
  }

  template <Order order, std::copyable Shape>
  [[gnu::flatten, gnu::noinline]] static void add_term(Totals& totals, const Query& query,
                                                       const Probe& probe, const PlacedTerm& term,
                                                       const Shape& shape, Lanes weight) {
    const LaneVector x = term.offset(probe.centre);
    const TermJet own = shape.template jet<top_of(order)>(query, x);
    totals.add<order>(own.jet, weight, term.s);
    if constexpr (order == Order::enclosure) {
      const Lanes radius = term.s * probe.radius;
      totals.add(own, shape.bounds(query, x, radius), weight, term.s, radius);
    }
  }

  /// The bounds of all the terms, were they at a distance.
  [[nodiscard]] LaneCeiling all_beyond(const Query& query, Lanes distance, Mask wanted) const {
    const auto& m = masses_;
    LaneCeiling rest = query.ceiling(distance);
    rest.merge(Bounds<double>{m, {m[0], m[1], m[2], m[3]}},
               [&](Lanes& entry, double mass) { entry = where(wanted, mass * entry); });
    return rest;
  }

  std::shared_ptr<const ShellKernel> kernel_;
  std::vector<PlacedTerm> terms_;
  ClusterTree tree_;
  bool uses_tree_;
  std::array<double, 5> masses_{};     ///< The sums of the masses times each power of s.
  std::vector<std::size_t> horizons_;  ///< For each nearest shell, the first that is left out.
  double reach_ = 0;
};

}  // namespace sinew::detail::SINEW_LANES
