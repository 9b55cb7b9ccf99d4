#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <queue>
#include <tuple>
#include <vector>

#include "sinew/field/detail/tree/cluster_tree.hpp"
#include "sinew/field/detail/tree/omissions.hpp"
#include "sinew/geometry/detail/box_tree.hpp"

namespace sinew::detail {

/// Goes through a list of terms from the nearest to a ball outwards. With a compact kernel it meets
/// only those in reach. With any other, it meets far ones a cluster at a time.
class NearestFirst {
 public:
  NearestFirst() = default;

  /// `support` is the kernel's, in widths.
  NearestFirst(std::vector<TermCluster> terms, double support, const SumPlan& plan);

  /// About the share of the terms that a query takes. A compact kernel's are seldom in reach many
  /// at a time.
  [[nodiscard]] double usual_share() const {
    const double usual = support_ < infinity ? 2 : 256;
    const auto count = static_cast<double>(terms_.size());
    return uses_tree_ && count > usual ? usual / count : 1;
  }

  /// Calls `take` on each term, unless `omit` accepts it or a cluster that holds it. `gap(k)` is at
  /// most the distance from the centre to term k, in its widths.
  template <std::invocable<std::size_t> Gap, std::predicate<const TermCluster&, const Gaps&> Omit,
            std::invocable<std::size_t> Take>
  void run(const Ball& ball, const Gap& gap, const Omit& omit, const Take& take) const {
    std::priority_queue<Stop> stops;
    const auto list_term = [&](std::size_t k) {
      const double from_centre = gap(k);
      const double from_ball = from_centre - ball.radius / terms_[k].widths.lower;
      if (!(from_ball >= support_)) {
        stops.push({{from_centre, from_ball}, k, true});
      }
    };
    list_first(ball, list_term, stops);
    while (!stops.empty()) {
      const auto [gaps, k, is_term] = stops.top();
      stops.pop();
      if (omit(is_term ? terms_[k] : clusters_.nodes()[k].cluster, gaps)) {
        continue;
      }
      if (is_term) {
        take(k);
      } else {
        open(clusters_.nodes()[k], ball, list_term, stops);
      }
    }
  }

 private:
  /// A term or a node that is still to be met. The nearest is the greatest.
  struct Stop {
    Gaps gaps;
    std::size_t index = 0;
    bool is_term = false;

    bool operator<(const Stop& other) const {
      return std::tie(other.gaps.from_ball, other.index) < std::tie(gaps.from_ball, index);
    }
  };

  template <std::invocable<std::size_t> ListTerm>
  void list_first(const Ball& ball, const ListTerm& list_term,
                  std::priority_queue<Stop>& stops) const {
    if (!uses_tree_) {
      for (std::size_t k = 0; k < terms_.size(); ++k) {
        list_term(k);
      }
    } else if (clusters_.empty()) {
      reaches_.for_each_overlap(ball.bounds(), list_term);
    } else {
      open(clusters_.nodes().front(), ball, list_term, stops);
    }
  }

  template <std::invocable<std::size_t> ListTerm>
  void open(const ClusterTree::Node& node, const Ball& ball, const ListTerm& list_term,
            std::priority_queue<Stop>& stops) const {
    if (node.is_leaf()) {
      std::ranges::for_each(clusters_.members(node), list_term);
      return;
    }
    for (const std::size_t child : {node.children, node.children + 1}) {
      stops.push({gaps_between(clusters_.nodes()[child].cluster, ball), child, false});
    }
  }

  std::vector<TermCluster> terms_;
  double support_ = infinity;
  bool uses_tree_ = false;
  BoxTree reaches_;       ///< For a compact kernel.
  ClusterTree clusters_;  ///< For any other.
};

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/tree/nearest_first.ipp"
#endif
