#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sinew/skeleton/network.hpp"
#include "support/random.hpp"

namespace support {

/// Adds a node whose id is ten times its position in the list.
inline std::size_t add_node(sinew::Network& network, const sinew::Vector3& position,
                            double ball = 0) {
  network.nodes.push_back({position, ball, 10 * static_cast<std::int64_t>(network.nodes.size())});
  return network.nodes.size() - 1;
}

/// Adds links of one radius from a node through some places, and returns the last node.
inline std::size_t add_path(sinew::Network& network, std::size_t from, const sinew::Path& places,
                            double radius) {
  for (const sinew::Vector3& place : places) {
    const std::size_t to = add_node(network, place);
    network.links.push_back({{from, to}, {radius, radius}});
    from = to;
  }
  return from;
}

/// A tree that wanders and forks in a small space, so that its branches often touch.
inline sinew::Network random_tree(std::uint64_t seed, std::size_t links) {
  Random random(seed);
  sinew::Network network;
  add_node(network, sinew::Vector3::Zero(), seed % 2 == 0 ? 2.5 : 0);
  std::vector<double> radii = {1};
  sinew::Vector3 heading = random.direction();
  while (network.links.size() < links) {
    const bool forks = random.below(5) == 0;
    const std::size_t from = forks ? random.below(network.nodes.size()) : network.nodes.size() - 1;
    heading = forks ? random.direction() : (heading + random.in_ball(0.8)).normalized();
    radii.push_back(radii[from] * random.log_uniform(0.7, 1.25));
    const double length = radii[from] * random.log_uniform(0.4, 9);
    const std::size_t to = add_node(network, network.nodes[from].position + length * heading);
    network.links.push_back({{from, to}, {radii[from], radii[to]}});
  }
  return network;
}

/// The same, with a radius at each node that is a quarter to one and a half times as large.
inline sinew::Network rough_tree(std::uint64_t seed, std::size_t links) {
  Random random(seed + 1);
  sinew::Network network = random_tree(seed, links);
  std::vector<double> factors(network.nodes.size());
  std::generate(factors.begin(), factors.end(), [&] { return random.log_uniform(0.25, 1.5); });
  for (sinew::Network::Link& link : network.links) {
    link.radii = {link.radii[0] * factors[link.nodes[0]], link.radii[1] * factors[link.nodes[1]]};
  }
  return network;
}

/// The field of a network under the compact kernel, from its definition by the midpoint rule.
inline double network_field(const sinew::Network& network, double blend, const sinew::Vector3& at) {
  constexpr int steps = 2000;
  const double surface = std::sqrt(1 - std::cbrt(blend));
  const auto kernel = [&](const sinew::Vector3& from, double radius) {
    const double p = 1 - (at - from).squaredNorm() * surface * surface / (radius * radius);
    return p > 0 ? p * p * p : 0;
  };
  const double of_long_line = 32.0 / 35 * std::pow(1 - surface * surface, 3.5);
  double sum = 0;
  for (const sinew::Network::Link& link : network.links) {
    const sinew::Vector3& start = network.end(link, 0);
    const sinew::Vector3 step = (network.end(link, 1) - start) / steps;
    const double reach = network.length(link) + (link.radii[0] + link.radii[1]) / surface;
    for (int k = 0; k < steps && (at - start).norm() < reach; ++k) {
      const double radius = std::lerp(link.radii[0], link.radii[1], (k + 0.5) / steps);
      sum += link.boost * kernel(start + (k + 0.5) * step, radius) * step.norm() * surface /
             radius / of_long_line;
    }
  }
  for (const sinew::Network::Node& node : network.nodes) {
    sum += node.ball > 0 ? kernel(node.position, node.ball) / blend : 0;
  }
  return sum;
}

}  // namespace support
