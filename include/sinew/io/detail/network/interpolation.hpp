#pragma once

#include <array>
#include <cstddef>
#include <queue>
#include <tuple>
#include <vector>

#include "sinew/io/detail/network/corners.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew::detail {

/// Finds, for each node without a radius, the two nodes with one that are nearest along the links.
class RadiusInterpolator {
 public:
  /// `known` holds a radius or 0 for each node. Both must outlive this.
  RadiusInterpolator(const Network& network, const std::vector<double>& known)
      : network_(network), known_(known), neighbours_(known.size()), nearest_(known.size()) {
    for_each_joined_pair(network, [&](std::size_t a, std::size_t b) {
      add_step(a, b);
      add_step(b, a);
    });
    for (std::size_t node = 0; node < known.size(); ++node) {
      if (known[node] > 0) {
        leave({0, node, node});
      }
    }
    while (!queue_.empty()) {
      const Arrival arrival = queue_.top();
      queue_.pop();
      if (is_news(arrival)) {
        Nearest& nearest = nearest_[arrival.node];
        nearest.arrivals[nearest.count++] = arrival;
        leave(arrival);
      }
    }
  }

  /// Linear in the distance between the two; 0 if no node with a radius can be reached.
  [[nodiscard]] double radius(std::size_t node) const {
    const Nearest& nearest = nearest_[node];
    if (nearest.count == 0) {
      return known_[node];
    }
    const auto& [first, second] = nearest.arrivals;
    if (nearest.count == 1 || second.distance == 0) {
      return known_[first.source];
    }
    const double share = first.distance / (first.distance + second.distance);
    return known_[first.source] + share * (known_[second.source] - known_[first.source]);
  }

 private:
  struct Arrival {
    double distance = 0;
    std::size_t node = 0;
    std::size_t source = 0;

    /// Reversed, so that the queue gives the nearest first.
    bool operator<(const Arrival& other) const {
      return std::tie(other.distance, other.source) < std::tie(distance, source);
    }
  };

  struct Nearest {
    std::array<Arrival, 2> arrivals;
    std::size_t count = 0;
  };

  void add_step(std::size_t from, std::size_t to) {
    if (known_[to] == 0) {
      neighbours_[from].push_back(to);
    }
  }

  [[nodiscard]] bool is_news(const Arrival& arrival) const {
    const Nearest& nearest = nearest_[arrival.node];
    return nearest.count == 0 ||
           (nearest.count == 1 && nearest.arrivals[0].source != arrival.source);
  }

  void leave(const Arrival& from) {
    for (const std::size_t next : neighbours_[from.node]) {
      queue_.push({from.distance + node_distance(network_, from.node, next), next, from.source});
    }
  }

  const Network& network_;
  const std::vector<double>& known_;
  std::vector<std::vector<std::size_t>> neighbours_;
  std::vector<Nearest> nearest_;
  std::priority_queue<Arrival> queue_;
};

}  // namespace sinew::detail
