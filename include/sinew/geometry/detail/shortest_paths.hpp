#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/edge_map.hpp"

namespace sinew::detail {

/// Dijkstra's search from one node. It costs only what it visits, however large the graph is.
class ShortestPaths {
 public:
  /// Stops at `target`, which may be `no_position`, and takes no path longer than `limit`.
  /// `expand(node, search)` must call `search.step` for each edge that leaves the node.
  template <std::invocable<std::size_t, ShortestPaths&> Expand>
  ShortestPaths(std::size_t source, std::size_t target, double limit, const Expand& expand)
      : limit_(limit) {
    arrivals_.reserve(32);
    reached_.reserve(32);
    for (step(source, no_position, 0); !queue_.empty();) {
      const auto [distance, key] = queue_.top();
      queue_.pop();
      here_ = static_cast<Index>(key);
      if (distance > arrivals_[here_].distance) {
        continue;
      }
      reached_.push_back(key >> 32U);
      if (reached_.back() == target) {
        return;
      }
      expand(reached_.back(), *this);
    }
  }

  /// Offers an edge from the node that is being expanded. Ties go to the lower `edge`.
  void step(std::size_t next, std::size_t edge, double length) {
    const double before = arrivals_.empty() ? 0 : arrivals_[here_].distance;
    const Arrival offer{before + length, edge, here_};
    if (offer.distance > limit_) {
      return;
    }
    const auto node = static_cast<Index>(next);
    const auto [place, is_new] = places_.insert(node, node, static_cast<Index>(arrivals_.size()));
    Arrival& best = is_new ? arrivals_.emplace_back() : arrivals_[place];
    if (offer.distance < best.distance) {
      best = offer;
      queue_.emplace(offer.distance, std::uint64_t{node} << 32U | place);
    } else if (offer.distance == best.distance && edge < best.edge && before < offer.distance) {
      best = offer;
    }
  }

  /// The nodes whose shortest paths are known, the nearest first. The queries below are for those,
  /// and for the nodes that no path within the limit leads to.
  [[nodiscard]] const Indices& reached() const { return reached_; }

  /// Infinite if there is no path.
  [[nodiscard]] double distance(std::size_t node) const {
    return place_of(node) == no_index ? double{infinity} : arrivals_[place_of(node)].distance;
  }

  /// The edges from a node back to the source. There are none if there is no path.
  [[nodiscard]] Indices edges_from(std::size_t node) const {
    Indices edges;
    for (Index at = place_of(node); at != no_index && at != 0; at = arrivals_[at].previous) {
      edges.push_back(arrivals_[at].edge);
    }
    return edges;
  }

 private:
  /// The best way to a node so far.
  struct Arrival {
    double distance = infinity;
    std::size_t edge = no_position;
    Index previous = 0;  ///< The place of the arrival that it came from.
  };

  using Entry = std::pair<double, std::uint64_t>;  ///< The key is a node, then its place.

  [[nodiscard]] Index place_of(std::size_t node) const {
    return places_.find(static_cast<Index>(node), static_cast<Index>(node));
  }

  double limit_;
  Index here_ = 0;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
  Indices reached_;
  std::vector<Arrival> arrivals_;
  EdgeMap places_;  ///< In `arrivals_`, of each node paired with itself.
};

}  // namespace sinew::detail
