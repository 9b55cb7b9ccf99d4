#include "sinew/network/join.hpp"

#include <doctest/doctest.h>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "support/networks.hpp"

namespace join_test {
namespace {

using doctest::Approx;
using sinew::Network;
using sinew::Vector3;
using support::add_node;
using support::add_path;

using PiecesAndLoops = std::array<std::size_t, 2>;

PiecesAndLoops topology_of(const Network& network) {
  sinew::detail::DisjointSets sets(network.nodes.size());
  std::size_t joins = 0;
  for (const Network::Link& link : network.links) {
    joins += sets.unite(link.nodes[0], link.nodes[1]) ? 1U : 0U;
  }
  return {network.nodes.size() - joins, network.links.size() - joins};
}

double length_of(const Network& network) {
  double length = 0;
  for (const Network::Link& link : network.links) {
    length += network.length(link);
  }
  return length;
}

Network lines(const std::vector<sinew::Path>& paths) {
  Network network;
  for (const sinew::Path& path : paths) {
    add_path(network, add_node(network, path.front()), {path.begin() + 1, path.end()}, 1);
  }
  return network;
}

/// A line along a curved trunk, which then leaves it. It has samples and noise of its own.
sinew::Path centre_line(support::Random& random, double leaves_at, const Vector3& outward) {
  sinew::Path path;
  const double step = random.log_uniform(0.08, 0.8);
  for (int k = 0; k * step < leaves_at + 10; ++k) {
    const double way = k * step;
    const double along = std::min(way, leaves_at);
    path.emplace_back(Vector3(30 * std::sin(along / 30), 30 * std::cos(along / 30), 0) +
                      (way - along) * outward + random.in_ball(0.02));
  }
  return path;
}

TEST_CASE("seeded centre lines that share a trunk become one tree") {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    INFO("seed ", seed);
    support::Random random(seed);
    std::vector<sinew::Path> paths;
    paths.reserve(6);
    for (int k = 0; k < 6; ++k) {
      paths.push_back(centre_line(random, 10 + 4 * k, {0.6, 0, k % 2 == 0 ? 0.8 : -0.8}));
    }
    Network network = lines(paths);
    CHECK_FALSE(sinew::join_links(network).empty());
    CHECK(topology_of(network) == PiecesAndLoops{1, 0});
    CHECK(length_of(network) == Approx(30 + 6 * 10).epsilon(0.05));
  }
}

TEST_CASE("lines that overlap in part count once, with the larger radius") {
  Network network = lines({{{0, 0, 0}, {10, 0, 0}}, {{15, 0, 0}, {5, 0, 0}}});
  network.links[1].radii = {2, 2};
  sinew::join_links(network);
  CHECK(topology_of(network) == PiecesAndLoops{1, 0});
  CHECK(length_of(network) == Approx(15));
  for (const Network::Link& link : network.links) {
    CHECK(link.radii[0] == (network.end(link, 0).x() + network.end(link, 1).x() > 10 ? 2 : 1));
  }
}

TEST_CASE("what only touches or crosses is joined within the weld alone") {
  const Network given = lines({{{0, 0, 0}, {10, 0, 0}},
                               {{10.01, 0, 0}, {20, 0, 0}},
                               {{5, 0.02, 0}, {5, 9, 0}},
                               {{15, -9, 0.03}, {15, 9, 0.03}, {5, 9, 0.04}}});
  Network network = given;
  CHECK(sinew::join_links(network).empty());
  CHECK(topology_of(network) == PiecesAndLoops{4, 0});
  sinew::join_links(network, 0.025);
  CHECK(topology_of(network) == PiecesAndLoops{2, 0});
  sinew::join_links(network, 0.1);
  CHECK(topology_of(network) == PiecesAndLoops{1, 1});
  CHECK(length_of(network) == Approx(length_of(given)).epsilon(0.002));
  CHECK_THROWS_AS(sinew::join_links(network, -1), sinew::InputError);
}

TEST_CASE("a weld does not collapse a chain of short links, nor join two of them twice") {
  std::vector<sinew::Path> paths(2);
  for (int k = -100; k <= 100; ++k) {
    paths[0].emplace_back(0.03 * k, 0, 0);
    paths[1].emplace_back(0.02 * k, 0.02 * k, 0.05);
  }
  Network network = lines(paths);
  const double length = length_of(network);
  sinew::join_links(network, 0.1);
  CHECK(topology_of(network) == PiecesAndLoops{1, 0});
  CHECK(length_of(network) == Approx(length).epsilon(0.05));
}

TEST_CASE("seeded trees keep their topology") {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Network network = support::random_tree(seed, 200);
    sinew::join_links(network);
    CHECK(topology_of(network) == PiecesAndLoops{1, 0});
  }
}

}  // namespace
}  // namespace join_test
