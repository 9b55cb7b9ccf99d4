#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/box_tree.hpp"

namespace sinew::detail {

SINEW_INLINE BoxTree::BoxTree(std::vector<Box> boxes) : boxes_(std::move(boxes)) {
  Path centres(boxes_.size());
  for (std::size_t k = 0; k < centres.size(); ++k) {
    centres[k] = boxes_[k].center();
  }
  tree_ = Tree(centres, [&](Tree::Members members) {
    Box bounds;
    for (const std::size_t k : members) {
      bounds.extend(boxes_[k]);
    }
    return bounds;
  });
}

SINEW_INLINE std::vector<std::size_t> weld_points(const Path& points, double radius) {
  const BoxTree tree(points);
  const std::size_t unset = points.size();
  std::vector<std::size_t> firsts(points.size(), unset);
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (firsts[k] != unset) {
      continue;
    }
    firsts[k] = k;
    const Ball ball{points[k], radius};
    tree.for_each_overlap(ball.bounds(), [&](std::size_t other) {
      if (firsts[other] == unset && ball.contains(points[other])) {
        firsts[other] = k;
      }
    });
  }
  return firsts;
}

}  // namespace sinew::detail
