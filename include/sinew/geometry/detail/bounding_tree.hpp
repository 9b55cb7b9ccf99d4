#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// Reorders some positions in `centres`, so that the first `count` lie before the rest along the
/// column of `axes` in which they spread most. Null stands for the world's axes. `keys` is work
/// space, as long as `centres`.
void split_widest(std::span<std::size_t> members, std::size_t count, const Path& centres,
                  const Matrix3* axes, std::vector<double>& keys);

/// A cluster that is split along axes of its own, and not along the world's.
template <class C>
concept OrientedCluster = requires(const C& cluster) {
  { cluster.axes() } -> std::same_as<const Matrix3&>;
};

/// A balanced binary tree over a fixed list of items. Each node has a `Cluster`, which bounds its
/// members. Node 0 is the root. Any number of threads may search it.
///
/// Nodes are cut at multiples of `Pack` in the tree's order. With the default, leaf k holds the
/// `LeafSize` members from k `LeafSize` on, so only the last may be short. With 1, they are halved.
template <std::semiregular Cluster, std::size_t LeafSize, std::size_t Pack = LeafSize>
class BoundingTree {
 public:
  static constexpr std::size_t leaf_size = LeafSize;
  using Members = std::span<const std::size_t>;

  struct Node {
    Cluster cluster{};
    std::uint32_t begin = 0;  ///< Its members, by their places in the tree's order.
    std::uint32_t end = 0;
    std::uint32_t children = 0;  ///< The first of two nodes in a row, unless it is a leaf.
    std::uint32_t after = 0;     ///< Where a depth-first walk goes on from its subtree, or 0.

    [[nodiscard]] bool is_leaf() const { return children == 0; }
    [[nodiscard]] std::size_t leaf() const
      requires(Pack == LeafSize)
    {
      return begin / leaf_size;
    }
  };

  BoundingTree() = default;

  /// Item k is at `centres[k]`, and `bound` gives the cluster of some items.
  template <std::invocable<Members> Bound>
  BoundingTree(const Path& centres, const Bound& bound) : order_(centres.size()) {
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    if (!centres.empty()) {
      std::vector<double> keys(centres.size());
      nodes_.reserve(2 * (centres.size() / std::max(Pack, (leaf_size + 1) / 2)) + 1);
      nodes_.push_back({.end = static_cast<std::uint32_t>(centres.size())});
      build(nodes_.front(), centres, bound, keys);
    }
  }

  [[nodiscard]] bool empty() const { return nodes_.empty(); }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }
  [[nodiscard]] const std::vector<std::size_t>& order() const { return order_; }

  /// The positions of a node's members in the list that the tree was made from.
  [[nodiscard]] Members members(const Node& node) const {
    return std::span(order_).subspan(node.begin, node.end - node.begin);
  }

  /// Visits each leaf that passes a test, as do all the nodes above it.
  template <std::predicate<const Cluster&> Test, std::invocable<const Node&> Visit>
  void for_each_leaf(const Test& passes, const Visit& visit) const {
    if (empty()) {
      return;
    }
    std::uint32_t at = 0;
    do {
      const Node& node = nodes_[at];
      at = node.after;
      if (!passes(node.cluster)) {
        continue;
      }
      if (node.is_leaf()) {
        visit(node);
      } else {
        at = node.children;
      }
    } while (at != 0);
  }

  /// Visits the leaves that reach into a ball, the nearer child first, and skips the clusters that
  /// `admits` refuses. `gap` is the squared distance from a cluster to a point. A visit may replace
  /// the ball by one within it.
  template <std::invocable BallNow, std::invocable<const Cluster&, const Vector3&> Gap,
            std::predicate<const Cluster&> Test, std::invocable<const Node&> Visit>
  void for_each_leaf_in(const BallNow& ball_now, const Gap& gap, const Test& admits,
                        const Visit& visit) const {
    std::array<std::uint32_t, 34> pending;  // Halving a 32-bit count cannot go deeper.
    pending[0] = 0;
    for (std::size_t count = empty() ? 0 : 1; count > 0;) {
      const Node* node = &nodes_[pending[--count]];
      const Ball ball = ball_now();
      const double reach = square(ball.radius);
      double own = gap(node->cluster, ball.centre);
      while (own <= reach && admits(node->cluster)) {
        if (node->is_leaf()) {
          visit(*node);
          break;
        }
        const double left = gap(nodes_[node->children].cluster, ball.centre);
        const double right = gap(nodes_[node->children + 1].cluster, ball.centre);
        const std::uint32_t nearer = right < left ? 1 : 0;
        if (std::max(left, right) <= reach) {
          pending[count++] = node->children + 1 - nearer;
        }
        node = &nodes_[node->children + nearer];
        own = std::min(left, right);
      }
    }
  }

 private:
  /// All the nodes have been reserved, so none moves.
  template <std::invocable<Members> Bound>
  void build(Node& node, const Path& centres, const Bound& bound, std::vector<double>& keys) {
    const std::span<std::size_t> own = std::span(order_).subspan(node.begin, node.end - node.begin);
    node.cluster = bound(own);
    if (own.size() <= leaf_size) {
      return;
    }
    const Matrix3* axes = nullptr;
    if constexpr (OrientedCluster<Cluster>) {
      axes = &node.cluster.axes();
    }
    const std::size_t half = (own.size() + Pack - 1) / Pack / 2 * Pack;
    split_widest(own, half, centres, axes, keys);
    const auto cut = static_cast<std::uint32_t>(node.begin + half);
    node.children = static_cast<std::uint32_t>(nodes_.size());
    nodes_.push_back({.begin = node.begin, .end = cut, .after = node.children + 1});
    nodes_.push_back({.begin = cut, .end = node.end, .after = node.after});
    build(nodes_[node.children], centres, bound, keys);
    build(nodes_[node.children + 1], centres, bound, keys);
  }

  std::vector<std::size_t> order_;
  std::vector<Node> nodes_;
};

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/geometry/detail/bounding_tree.ipp"
#endif
