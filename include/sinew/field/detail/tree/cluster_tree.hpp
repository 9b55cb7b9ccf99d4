#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// What bounds the field of one or more primitives from afar.
struct TermCluster {
  Box bounds;
  Range widths{infinity, 0};
  double mass = 0;  ///< At least the sum of their weights times their measures.

  void extend(const TermCluster& other) {
    bounds.extend(other.bounds);
    widths = {std::min(widths.lower, other.widths.lower),
              std::max(widths.upper, other.widths.upper)};
    mass += other.mass;
  }

  /// At most the distance to any of them.
  [[nodiscard]] double distance(const Vector3& x) const {
    return (1 - 4 * epsilon) * (x - x.cwiseMax(bounds.min()).cwiseMin(bounds.max())).norm();
  }
};

/// A balanced binary tree of clusters. Node 0 is the root. Leaf k holds the `leaf_size` members
/// from k `leaf_size` on in the tree's order, so only the last may be short.
class ClusterTree {
 public:
  static constexpr std::size_t leaf_size = 8;

  struct Node {
    TermCluster cluster;
    std::size_t begin = 0;  ///< Its members, by their places in the tree's order.
    std::size_t end = 0;
    std::size_t children = 0;  ///< The first of two nodes in a row, unless it is a leaf.

    [[nodiscard]] bool is_leaf() const { return children == 0; }
    [[nodiscard]] std::size_t leaf() const { return begin / leaf_size; }
  };

  ClusterTree() = default;

  explicit ClusterTree(std::span<const TermCluster> members) : order_(members.size()) {
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    if (!members.empty()) {
      nodes_.push_back({.cluster = {}, .end = members.size()});
    }
    for (std::size_t k = 0; k < nodes_.size(); ++k) {
      complete(k, members);
    }
  }

  [[nodiscard]] bool empty() const { return nodes_.empty(); }
  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

  /// The positions of a node's members in the list that the tree was made from.
  [[nodiscard]] std::span<const std::size_t> members(const Node& node) const {
    return std::span(order_).subspan(node.begin, node.end - node.begin);
  }

  [[nodiscard]] const std::vector<std::size_t>& order() const { return order_; }

 private:
  /// Sums up a node, and shares its leaves out between two new ones, across its longest spread.
  void complete(std::size_t k, std::span<const TermCluster> all) {
    Box middles;
    for (const std::size_t member : members(nodes_[k])) {
      nodes_[k].cluster.extend(all[member]);
      middles.extend(all[member].bounds.center());
    }
    const std::size_t begin = nodes_[k].begin;
    const std::size_t end = nodes_[k].end;
    const std::size_t leaves = (end - begin + leaf_size - 1) / leaf_size;
    if (leaves == 1) {
      return;
    }
    Eigen::Index axis = 0;
    middles.sizes().maxCoeff(&axis);
    const std::size_t cut = begin + leaves / 2 * leaf_size;
    const auto is_before = [&](std::size_t a, std::size_t b) {
      return all[a].bounds.center()[axis] < all[b].bounds.center()[axis];
    };
    std::nth_element(order_.data() + begin, order_.data() + cut, order_.data() + end, is_before);
    nodes_[k].children = nodes_.size();
    nodes_.push_back({.cluster = {}, .begin = begin, .end = cut});
    nodes_.push_back({.cluster = {}, .begin = cut, .end = end});
  }

  std::vector<std::size_t> order_;
  std::vector<Node> nodes_;
};

}  // namespace sinew::detail
