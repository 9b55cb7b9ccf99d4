#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail {

/// Finds the struts that could meet a box if they were `reach` times as thick. A few in a row share
/// a leaf if they join end to end, as the pieces of a link do, which makes it much quicker to
/// build.
class StrutTree {
 public:
  /// The struts must outlive this.
  StrutTree(std::span<const Strut> struts, double reach) : struts_(struts), reach_(reach) {
    constexpr std::size_t longest_row = 4;
    std::vector<Box> boxes;
    for (std::size_t k = 0; k < struts.size(); ++k) {
      if (k == 0 || k - starts_.back() == longest_row || struts[k].a != struts[k - 1].b) {
        starts_.push_back(k);
        boxes.emplace_back();
      }
      boxes.back().extend(struts[k].bounds(reach));
    }
    starts_.push_back(struts.size());
    tree_ = BoxTree(std::move(boxes));
  }

  /// Looks only at the struts from position `first` on.
  template <std::invocable<std::size_t> Visit>
  void for_each_overlap(const Box& query, const Visit& visit, std::size_t first = 0) const {
    tree_.for_each_overlap(query, [&](std::size_t row) {
      for (std::size_t k = std::max(first, starts_[row]); k < starts_[row + 1]; ++k) {
        if (struts_[k].bounds(reach_).intersects(query)) {
          visit(k);
        }
      }
    });
  }

 private:
  std::span<const Strut> struts_;
  double reach_;
  Indices starts_;
  BoxTree tree_;
};

}  // namespace sinew::detail
