#pragma once

#include <concepts>
#include <cstddef>
#include <queue>
#include <tuple>
#include <unordered_map>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/indices.hpp"

namespace sinew::detail {

/// Dijkstra's search from one node. It costs only what it visits, however large the graph is.
class ShortestPaths {
 public:
  /// Stops at `target`, which may be `none`, and takes no path longer than `limit`.
  /// `expand(node, search)` must call `search.step` for each edge that leaves the node.
  template <std::invocable<std::size_t, ShortestPaths&> Expand>
  ShortestPaths(std::size_t source, std::size_t target, double limit, const Expand& expand)
      : limit_(limit) {
    for (queue_.push({0, source, none, none}); !queue_.empty();) {
      here_ = queue_.top();
      queue_.pop();
      if (!arrivals_.emplace(here_.node, here_).second) {
        continue;
      }
      reached_.push_back(here_.node);
      if (here_.node == target) {
        return;
      }
      expand(here_.node, *this);
    }
  }

  /// Offers an edge from the node that is being expanded. Ties go to the lower `edge`.
  void step(std::size_t next, std::size_t edge, double length) {
    if (next != here_.previous && here_.distance + length <= limit_) {
      queue_.push({here_.distance + length, next, edge, here_.node});
    }
  }

  /// The nodes that were reached, the nearest first.
  [[nodiscard]] const Indices& reached() const { return reached_; }

  /// Infinite for a node that was not reached.
  [[nodiscard]] double distance(std::size_t node) const {
    const auto found = arrivals_.find(node);
    return found == arrivals_.end() ? double{infinity} : found->second.distance;
  }

  /// The edges from a node back to the source. There are none if it was not reached.
  [[nodiscard]] Indices edges_from(std::size_t node) const {
    Indices edges;
    for (auto at = arrivals_.find(node); at != arrivals_.end() && at->second.previous != none;
         at = arrivals_.find(at->second.previous)) {
      edges.push_back(at->second.edge);
    }
    return edges;
  }

 private:
  struct Arrival {
    double distance;
    std::size_t node;
    std::size_t edge;
    std::size_t previous;

    /// Reversed, so that the queue gives the nearest first.
    bool operator<(const Arrival& other) const {
      return std::tie(other.distance, other.node, other.edge) < std::tie(distance, node, edge);
    }
  };

  double limit_;
  Arrival here_{};
  std::priority_queue<Arrival> queue_;
  std::unordered_map<std::size_t, Arrival> arrivals_;
  Indices reached_;
};

}  // namespace sinew::detail
