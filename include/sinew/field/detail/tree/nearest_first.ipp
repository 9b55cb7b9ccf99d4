#pragma once

#include <algorithm>
#include <cstddef>
#include <queue>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/tree/nearest_first.hpp"
#include "sinew/geometry/detail/box_tree.hpp"

namespace sinew::detail {

SINEW_INLINE NearestFirst::NearestFirst(std::vector<TermCluster> terms, double support,
                                        const SumPlan& plan)
    : terms_(std::move(terms)), support_(support), uses_tree_(plan.uses_tree) {
  if (uses_tree_ && support < infinity) {
    std::vector<Box> reaches(terms_.size());
    std::ranges::transform(terms_, reaches.begin(), [support](const TermCluster& term) {
      return padded(term.bounds, support * term.widths.upper);
    });
    reaches_ = BoxTree(std::move(reaches));
  } else if (uses_tree_) {
    clusters_ = ClusterTree(terms_);
  }
}

SINEW_INLINE void NearestFirst::run(const Ball& ball, const Gap& gap, const Omit& omit,
                                    const Take& take) const {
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

}  // namespace sinew::detail
