#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/field/detail/gaussian/point_pack.hpp"
#include "sinew/field/detail/radial/radial_kernel.hpp"
#include "sinew/field/detail/tree/cluster_tree.hpp"
#include "sinew/field/detail/tree/omissions.hpp"
#include "sinew/field/integral.hpp"
#include "sinew/kernel/gaussian.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The points of a Gaussian field, such as a molecule's atoms. The lanes hold neighbouring points,
/// and serve one query at a time.
class GaussianPoints {
 public:
  GaussianPoints(std::span<const TermCluster> points, const SumPlan& plan)
      : tree_(points),
        packs_(packs_for(points.size())),
        uses_tree_(plan.uses_tree),
        tolerance_(plan.tolerance) {
    for (std::size_t k = 0; k < points.size(); ++k) {
      const TermCluster& point = points[tree_.order()[k]];
      PointPack& pack = packs_[k / lane_count];
      pack.position.set(k % lane_count, point.bounds.min());
      pack.s[k % lane_count] = 1 / point.widths.lower;
      pack.weight[k % lane_count] = point.mass;
    }
  }

  /// About the microseconds that one query takes.
  [[nodiscard]] double cost() const {
    const auto count = static_cast<double>(tree_.order().size());
    return 0.02 * (uses_tree_ ? std::min(count, 256.0) : count);
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const { return share(ball, true); }

  void jets(std::span<const Vector3> points, std::span<Jet> results) const {
    for (std::size_t k = 0; k < points.size(); ++k) {
      results[k] = share({points[k], 0}, false).jet;
    }
  }

 private:
  /// Just the jet unless `bounded`.
  [[nodiscard]] Enclosure share(const Ball& ball, bool bounded) const {
    static const RadialKernel<Gaussian> kernel = tabulated(Gaussian{});
    Omissions omissions(kernel, tolerance_);
    Query query{.ball = ball, .bounded = bounded};
    if (uses_tree_) {
      visit(tree_.nodes().front(), query, omissions);
    } else {
      add_members(tree_.nodes().front(), query);
    }
    Enclosure sum = Sums::across(query.jet, query.bounds, query.packs).enclosure(0);
    omissions.add_to(sum, ball.radius);
    return sum;
  }

  static_assert(ClusterTree::leaf_size % lane_count == 0);

  struct Query {
    Ball ball;
    bool bounded = false;
    LaneJet jet{};
    LaneBounds bounds{};
    std::size_t packs = 0;  ///< How many have been added.
    double value = 0;       ///< The sums over the lanes.
    double highest = 0;
  };

  static std::size_t packs_for(std::size_t points) {
    return (points + lane_count - 1) / lane_count;
  }

  /// The nearer child goes first, so that more of the other is lost beside it.
  [[gnu::flatten]] void visit(const ClusterTree::Node& node, Query& query,
                              Omissions& omissions) const {
    if (node.is_leaf()) {
      add_members(node, query);
      return;
    }
    const auto sight = [&](std::size_t k) {
      return std::pair(&tree_.nodes()[k], gaps_between(tree_.nodes()[k].cluster, query.ball));
    };
    const std::array children = {sight(node.children), sight(node.children + 1)};
    const std::size_t nearer =
        children[0].second.from_centre <= children[1].second.from_centre ? 0 : 1;
    for (const std::size_t k : {nearer, 1 - nearer}) {
      const auto& [child, gaps] = children[k];
      if (!omissions.omit(child->cluster, gaps, query.value, query.highest)) {
        visit(*child, query, omissions);
      }
    }
  }

  [[gnu::flatten, gnu::noinline]] void add_members(const ClusterTree::Node& node,
                                                   Query& query) const {
    for (std::size_t k = node.begin / lane_count; k < packs_for(node.end); ++k) {
      packs_[k].add_to(query.jet, query.bounds, query.ball, query.bounded);
      ++query.packs;
    }
    query.value = lane_sum(query.jet.value);
    query.highest = lane_sum(query.bounds.highest);
  }

  ClusterTree tree_;
  std::vector<PointPack> packs_;  ///< In the tree's order.
  bool uses_tree_;
  double tolerance_;
};

}  // namespace sinew::detail::SINEW_LANES
