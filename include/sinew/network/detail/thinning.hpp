#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "sinew/network/detail/working_network.hpp"

namespace sinew::detail {

/// Makes narrows in a network. The radius recovers gently on either side of each. A soma is
/// never narrowed.
class Thinning {
 public:
  /// The graph must be the network's. No end is left with less than a share of its given radius.
  Thinning(WorkingNetwork& working, const Graph& graph, double least_share)
      : working_(&working),
        network_(&working.division().network),
        graph_(&graph),
        least_share_(least_share) {}

  /// Asks that one of `struts_of(network)` be no thicker than `radius`.
  void narrow(std::size_t strut, double radius) {
    queue_.push({radius, {strut, 0}});
    queue_.push({radius, {strut, 1}});
  }

  /// The same, for a share of its radius at each end.
  void scale(std::size_t strut, double share) {
    if (strut < network_->links.size()) {
      queue_.push({share * network_->links[strut].radii[0], {strut, 0}});
      queue_.push({share * network_->links[strut].radii[1], {strut, 1}});
    } else {
      queue_.push({share * network_->nodes[working_->ends(strut)[0]].ball, {strut, 0}});
    }
  }

  /// Returns whether any radius has changed.
  bool apply() {
    while (!queue_.empty()) {
      const auto [wanted, end] = queue_.top();
      queue_.pop();
      const double radius =
          std::max(wanted, least_share_ * working_->given_strut(end[0]).radii[end[1]]);
      const bool is_link = end[0] < network_->links.size();
      double& old = is_link ? network_->links[end[0]].radii[end[1]]
                            : network_->nodes[working_->ends(end[0])[0]].ball;
      if (radius < 0.999 * old && !working_->is_soma(end[0])) {
        changed_ = true;
        const double before = std::exchange(old, radius);
        if (is_link) {
          spread(end[0], end[1], before);
        }
      }
    }
    return changed_;
  }

 private:
  using Request = std::pair<double, std::array<std::size_t, 2>>;  ///< For one end of a strut.

  /// Two struts that cross at right angles part faster than this.
  static constexpr double slope = 0.35;

  /// The other links at the node follow in proportion, unless they are much thicker.
  void spread(std::size_t piece, std::size_t side, double before) {
    const Network::Link& link = network_->links[piece];
    const double radius = link.radii[side];
    queue_.push({radius + slope * network_->length(link), {piece, 1 - side}});
    for (const std::size_t other : graph_->links_at(link.nodes[side])) {
      const std::size_t end = graph_->side(other, link.nodes[side]);
      const double thickness = network_->links[other].radii[end] / before;
      if (thickness < 1.5) {
        queue_.push({radius * std::max(thickness, 1.0), {other, end}});
      }
    }
  }

  const WorkingNetwork* working_;
  Network* network_;
  const Graph* graph_;
  double least_share_;
  std::priority_queue<Request, std::vector<Request>, std::greater<>> queue_;
  bool changed_ = false;
};

}  // namespace sinew::detail
