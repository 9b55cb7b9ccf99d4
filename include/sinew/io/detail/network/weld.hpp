#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/io/detail/network/corners.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew::detail {

inline Path node_positions(const Network& network) {
  Path positions(network.nodes.size());
  std::ranges::transform(network.nodes, positions.begin(), &Network::Node::position);
  return positions;
}

/// For each node, how far it may move: by the rounding of a file's digits, but by no noticeable
/// share of a radius there or of its longest link.
inline std::vector<double> node_slack(const Network& network) {
  constexpr double share_of_size = 1e-7;
  constexpr double share_of_detail = 1e-3;
  std::vector<double> slack(network.nodes.size(),
                            share_of_size * diameter(node_positions(network)));
  const auto limit = [&](std::size_t node, double detail) {
    if (detail > 0) {
      slack[node] = std::min(slack[node], share_of_detail * detail);
    }
  };
  std::vector<double> longest(network.nodes.size());
  for_each_joined_pair(network, [&](std::size_t a, std::size_t b) {
    const double length = node_distance(network, a, b);
    longest[a] = std::max(longest[a], length);
    longest[b] = std::max(longest[b], length);
  });
  for_each_corner(network, limit);
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    limit(node, longest[node]);
    limit(node, network.nodes[node].ball);
  }
  return slack;
}

/// Unites the ends of each link, or side of a face, whose length is mere rounding. Returns how many
/// nodes that saves.
inline std::size_t unite_short_links(const Network& network, DisjointSets& places) {
  const std::vector<double> slack = node_slack(network);
  std::size_t saved = 0;
  for_each_joined_pair(network, [&](std::size_t a, std::size_t b) {
    if (node_distance(network, a, b) <= std::max(slack[a], slack[b]) && places.unite(a, b)) {
      ++saved;
    }
  });
  return saved;
}

/// Unites the nodes that are at one place. Returns how many nodes that saves.
inline std::size_t unite_coincident_nodes(const Network& network, DisjointSets& places) {
  const std::vector<double> slack = node_slack(network);
  const BoxTree tree(node_positions(network));

  // A node that has been found does not search, or a crowd at one place would cost its square.
  std::vector<bool> found(network.nodes.size());
  std::size_t saved = 0;
  for (std::size_t a = 0; a < network.nodes.size(); ++a) {
    if (found[a]) {
      continue;
    }
    tree.for_each_overlap(Ball{network.nodes[a].position, slack[a]}.bounds(), [&](std::size_t b) {
      if (node_distance(network, a, b) <= std::min(slack[a], slack[b])) {
        found[b] = true;
        saved += places.unite(a, b) ? 1U : 0U;
      }
    });
  }
  return saved;
}

}  // namespace sinew::detail
