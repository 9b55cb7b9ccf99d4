#pragma once

#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/bounding_tree.hpp"

namespace sinew::detail {

/// A tree over a fixed list of axis-aligned boxes, which it names by their positions in the list.
class BoxTree {
 public:
  BoxTree() = default;

  explicit BoxTree(std::vector<Box> boxes);

  /// Over the box, or the point, that `box_of` gives for each item.
  template <class Items, class BoxOf>
    requires std::invocable<BoxOf, const typename Items::value_type&>
  BoxTree(const Items& items, const BoxOf& box_of) {
    std::vector<Box> boxes;
    boxes.reserve(items.size());
    for (const auto& item : items) {
      boxes.emplace_back(box_of(item));
    }
    *this = BoxTree(std::move(boxes));
  }

  explicit BoxTree(const Path& points) : BoxTree(std::vector<Box>(points.begin(), points.end())) {}

  [[nodiscard]] Box bounds() const { return tree_.empty() ? Box() : tree_.nodes().front().cluster; }

  /// Calls `visit` for each box that meets `query`.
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
    tree_.for_each_leaf(passes, [&](const Tree::Node& leaf) {
      for (const std::size_t k : tree_.members(leaf)) {
        if (passes(boxes_[k])) {
          visit(k);
        }
      }
    });
  }

  /// The same for each box that meets a ball, the nearer branch first. `visit` may replace the ball
  /// by one within it.
  template <std::invocable<std::size_t> Visit>
  void for_each_in_ball(const Ball& ball, const Visit& visit) const {
    const auto gap = [](const Box& box, const Vector3& point) {
      return box.squaredExteriorDistance(point);
    };
    const auto admits_all = [](const Box& /*box*/) { return true; };
    tree_.for_each_leaf_in([&] { return ball; }, gap, admits_all,
                           [&](const Tree::Node& leaf) {
                             for (const std::size_t k : tree_.members(leaf)) {
                               if (gap(boxes_[k], ball.centre) <= square(ball.radius)) {
                                 visit(k);
                               }
                             }
                           });
  }

 private:
  using Tree = BoundingTree<Box, 4, 1>;

  std::vector<Box> boxes_;
  Tree tree_;
};

/// For each point, its representative: the first point within `radius` that represents itself.
/// So groups never chain, and they depend on the points' order but not on the axes.
std::vector<std::size_t> weld_points(const Path& points, double radius);

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/geometry/detail/box_tree.ipp"
#endif
