#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// A bounding-volume tree over a fixed list of boxes, split at the median of the longest side.
class BoxTree {
 public:
  BoxTree() = default;

  explicit BoxTree(std::vector<Box> boxes) : boxes_(std::move(boxes)), order_(boxes_.size()) {
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    if (!boxes_.empty()) {
      build(0, boxes_.size());
    }
  }

  /// Calls `visit` with the position in the list of each box that meets `query`.
  template <std::invocable<std::size_t> Visit>
  void for_each_overlap(const Box& query, const Visit& visit) const {
    for_each_where([&](const Box& box) { return box.intersects(query); }, visit);
  }

  [[nodiscard]] bool overlaps(const Box& query) const {
    bool found = false;
    for_each_where([&](const Box& box) { return !found && box.intersects(query); },
                   [&](std::size_t /*box*/) { found = true; });
    return found;
  }

  /// Calls `visit` for each box that passes a test. A box must pass if any box within it does.
  template <std::predicate<const Box&> Test, std::invocable<std::size_t> Visit>
  void for_each_where(const Test& passes, const Visit& visit) const {
    std::size_t at = 0;
    while (at < nodes_.size()) {
      const Node& node = nodes_[at];
      if (!passes(node.bounds)) {
        at = node.after;
        continue;
      }
      const bool is_leaf = node.after == ++at;
      for (std::size_t k = node.begin; is_leaf && k < node.end; ++k) {
        if (passes(boxes_[order_[k]])) {
          visit(order_[k]);
        }
      }
    }
  }

  /// The same for each box that meets a ball, the nearer branch first. `visit` may replace the ball
  /// by one within it.
  template <std::invocable<std::size_t> Visit>
  void for_each_in_ball(const Ball& ball, const Visit& visit) const {
    if (!nodes_.empty()) {
      visit_in_ball(0, ball, visit);
    }
  }

 private:
  static constexpr std::size_t leaf_size = 4;

  /// Nodes are stored depth first; `after` is the first node outside this one's subtree.
  struct Node {
    Box bounds;
    std::size_t begin = 0;
    std::size_t end = 0;
    std::size_t after = 0;
  };

  template <std::invocable<std::size_t> Visit>
  void visit_in_ball(std::size_t at, const Ball& ball, const Visit& visit) const {
    const auto gap = [&](const Box& box) { return box.squaredExteriorDistance(ball.centre); };
    const Node& node = nodes_[at];
    if (gap(node.bounds) > square(ball.radius)) {
      return;
    }
    if (node.after == at + 1) {
      for (std::size_t k = node.begin; k < node.end; ++k) {
        if (gap(boxes_[order_[k]]) <= square(ball.radius)) {
          visit(order_[k]);
        }
      }
      return;
    }
    std::size_t nearer = at + 1;
    std::size_t farther = nodes_[nearer].after;
    if (gap(nodes_[farther].bounds) < gap(nodes_[nearer].bounds)) {
      std::swap(nearer, farther);
    }
    visit_in_ball(nearer, ball, visit);
    visit_in_ball(farther, ball, visit);
  }

  void build(std::size_t begin, std::size_t end) {
    Box bounds;
    for (std::size_t k = begin; k < end; ++k) {
      bounds.extend(boxes_[order_[k]]);
    }
    const std::size_t self = nodes_.size();
    nodes_.push_back({bounds, begin, end, 0});
    if (end - begin > leaf_size) {
      Eigen::Index axis = 0;
      bounds.sizes().maxCoeff(&axis);
      const std::size_t middle = (begin + end) / 2;
      std::nth_element(order_.data() + begin, order_.data() + middle, order_.data() + end,
                       [&](std::size_t a, std::size_t b) {
                         return boxes_[a].center()[axis] < boxes_[b].center()[axis];
                       });
      build(begin, middle);
      build(middle, end);
    }
    nodes_[self].after = nodes_.size();
  }

  std::vector<Box> boxes_;
  std::vector<std::size_t> order_;
  std::vector<Node> nodes_;
};

}  // namespace sinew::detail
