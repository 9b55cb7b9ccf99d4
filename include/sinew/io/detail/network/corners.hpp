#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <vector>

#include "sinew/skeleton/network.hpp"

namespace sinew::detail {

template <class T>
concept MaybeConstNetwork = std::same_as<std::remove_const_t<T>, Network>;

/// Calls `visit` with the node and the radius at each end of a link and each corner of a face.
template <MaybeConstNetwork Graph, std::invocable<std::size_t&, double&> Visit>
void for_each_corner(Graph& network, const Visit& visit) {
  for (auto& link : network.links) {
    visit(link.nodes[0], link.radii[0]);
    visit(link.nodes[1], link.radii[1]);
  }
  for (auto& face : network.faces) {
    for (std::size_t k = 0; k < 3; ++k) {
      visit(face.nodes[k], face.radii[k]);
    }
  }
}

/// Calls `visit` with the two nodes of each link and of each side of a face.
template <std::invocable<std::size_t, std::size_t> Visit>
void for_each_joined_pair(const Network& network, const Visit& visit) {
  for (const Network::Link& link : network.links) {
    visit(link.nodes[0], link.nodes[1]);
  }
  for (const Network::Face& face : network.faces) {
    for (std::size_t k = 0; k < 3; ++k) {
      visit(face.nodes[k], face.nodes[(k + 1) % 3]);
    }
  }
}

inline double node_distance(const Network& network, std::size_t a, std::size_t b) {
  return (network.nodes[a].position - network.nodes[b].position).norm();
}

/// For each node, whether a link or a face uses it.
inline std::vector<bool> joined_nodes(const Network& network) {
  std::vector<bool> joined(network.nodes.size());
  for_each_corner(network, [&](std::size_t node, double /*radius*/) { joined[node] = true; });
  return joined;
}

/// For each node, the largest radius of a link or face there.
inline std::vector<double> thickest_at_nodes(const Network& network) {
  std::vector<double> radii(network.nodes.size());
  for_each_corner(network, [&](std::size_t node, double radius) {
    radii[node] = std::max(radii[node], radius);
  });
  return radii;
}

/// Removes each ball that adds nothing to the links and faces at its node.
inline void drop_hidden_balls(Network& network) {
  const std::vector<double> thickest = thickest_at_nodes(network);
  for (std::size_t k = 0; k < network.nodes.size(); ++k) {
    if (network.nodes[k].ball <= thickest[k]) {
      network.nodes[k].ball = 0;
    }
  }
}

}  // namespace sinew::detail
