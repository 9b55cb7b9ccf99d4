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

}  // namespace sinew::detail
