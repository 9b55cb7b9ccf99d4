#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "sinew/geometry/detail/shortest_paths.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail {

/// Positions in a network's list of links.
using LinkList = std::vector<std::size_t>;

/// The links at each node of a network, which must outlive it.
class Graph {
 public:
  explicit Graph(const Network& network)
      : network_(&network), starts_(network.nodes.size() + 2), links_(2 * network.links.size()) {
    for (const Network::Link& link : network.links) {
      ++starts_[link.nodes[0] + 2];
      ++starts_[link.nodes[1] + 2];
      lengths_.push_back(network.length(link));
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    for (std::size_t k = 0; k < links_.size(); ++k) {
      links_[starts_[network.links[k / 2].nodes[k % 2] + 1]++] = k / 2;
    }
  }

  [[nodiscard]] const Network& network() const { return *network_; }

  [[nodiscard]] std::span<const std::size_t> links_at(std::size_t node) const {
    return std::span(links_).subspan(starts_[node], starts_[node + 1] - starts_[node]);
  }

  /// Which end of a link a node is.
  [[nodiscard]] std::size_t side(std::size_t link, std::size_t node) const {
    return network_->links[link].nodes[0] == node ? 0 : 1;
  }

  [[nodiscard]] std::size_t across(std::size_t link, std::size_t node) const {
    return network_->links[link].nodes[1 - side(link, node)];
  }

  /// The shortest paths from a node that avoid a link, up to another node or to the length `most`.
  [[nodiscard]] ShortestPaths search(std::size_t from, std::size_t to, double most,
                                     std::size_t avoided = no_position) const {
    return {from, to, most, [&](std::size_t node, ShortestPaths& paths) {
              for (const std::size_t link : links_at(node)) {
                if (link != avoided) {
                  paths.step(across(link, node), link, lengths_[link]);
                }
              }
            }};
  }

 private:
  const Network* network_;
  std::vector<std::size_t> starts_;
  LinkList links_;
  std::vector<double> lengths_;
};

/// The nodes at the ends of each of `struts_of(network)`.
inline std::vector<std::array<std::size_t, 2>> ends_of_struts(const Network& network) {
  std::vector<std::array<std::size_t, 2>> ends;
  ends.reserve(network.links.size());
  for (const Network::Link& link : network.links) {
    ends.push_back(link.nodes);
  }
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    if (network.nodes[node].ball > 0) {
      ends.push_back({node, node});
    }
  }
  return ends;
}

}  // namespace sinew::detail
