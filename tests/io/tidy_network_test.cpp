#include "sinew/io/tidy_network.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <map>
#include <random>
#include <utility>
#include <vector>

#include "io/network_checks.hpp"

namespace tidy_network_test {

using namespace sinew;
using namespace network_checks;
using doctest::Contains;

Network with_nodes(const std::vector<Vector3>& positions) {
  Network network;
  for (const Vector3& position : positions) {
    network.nodes.push_back({position, 0, std::ssize(network.nodes)});
  }
  return network;
}

/// Two links in line, with a gap between them.
Network parted(double gap, double radius) {
  Network network = with_nodes({{-1, 0, 0}, {0, 0, 0}, {gap, 0, 0}, {1, 0, 0}});
  network.links = {{{0, 1}, {radius, radius}}, {{2, 3}, {radius, radius}}};
  return network;
}

std::size_t nodes_after_tidy(Network network, const TidyOptions& options = {}) {
  tidy(network, options);
  return network.nodes.size();
}

TEST_CASE("tidy removes each kind of clutter and says so") {
  Network network = with_nodes({{0, 0, 0}, {1, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 0, 0}, {5, 5, 5}});
  network.links = {
      {{0, 1}, {1, 1}}, {{1, 2}, {1, 1}}, {{2, 3}, {1, 1}}, {{3, 3}, {1, 1}}, {{1, 4}, {2, 3}}};
  network.faces = {{{0, 1, 3}, {1, 1, 1}}};
  CHECK(tidy(network) == Lines{"dropped 1 node that no link or face uses",
                               "contracted 2 links of zero length",
                               "welded 1 node to another at the same place",
                               "dropped 1 face with no area", "dropped 1 duplicate link"});
  CHECK(outline(network) == "0:3-1:2 1:1-3:1");
  CHECK(tidy(network).empty());
}

TEST_CASE("a link that is contracted leaves its radius, and a ball keeps its id") {
  Network network = with_nodes({{0, 0, 0}, {0, 0, 0}, {5, 0, 0}, {5, 0, 0}, {9, 0, 0}});
  network.nodes[3].ball = 4;
  network.links = {{{0, 1}, {1, 2}}, {{2, 3}, {3, 3}}, {{2, 4}, {0, 1}}};
  tidy(network);
  CHECK(outline(network) == "0(2) 3(4) 3:3-4:1");
}

TEST_CASE("welding closes rounding, but no gap that a radius would show") {
  CHECK(nodes_after_tidy(parted(1e-7, 0.1)) == 3);
  CHECK(nodes_after_tidy(parted(1e-6, 0.1)) == 4);
  CHECK(nodes_after_tidy(parted(1e-7, 1e-6)) == 4);
  CHECK(nodes_after_tidy(parted(0, 0.1), {.weld = false}) == 4);
}

TEST_CASE("a small part far from the rest is not welded away") {
  Network network = with_nodes({{0, 0, 0}, {1, 0, 0}, {1e9, 0, 0}, {1e9, 1, 0}});
  network.links = {{{0, 1}, {}}, {{2, 3}, {}}};
  CHECK(tidy(network).empty());
}

TEST_CASE("welding does not depend on turning, moving or scaling") {
  std::mt19937 random(7);
  std::normal_distribution<double> normal;
  for (int round = 0; round < 50; ++round) {
    const Eigen::Quaterniond turn{normal(random), normal(random), normal(random), normal(random)};
    const double scale = std::exp(5 * normal(random));
    for (const double gap : {1.9e-7, 2.1e-7}) {
      Network network = parted(gap, 0);
      for (Network::Node& node : network.nodes) {
        node.position = scale * (turn.normalized() * node.position + Vector3(1e4, -3e4, 0));
      }
      CHECK(nodes_after_tidy(network) == (gap < 2e-7 ? 3 : 4));
    }
  }
}

TEST_CASE("a crowd of nodes at one place is welded quickly") {
  constexpr std::size_t spokes = 50'000;
  Network network;
  for (std::size_t k = 0; k < spokes; ++k) {
    const auto step = static_cast<double>(k);
    network.nodes.push_back({{1e-12 * step, 0, 0}});
    network.nodes.push_back({{step, 1, 0}});
    network.links.push_back({{2 * k, 2 * k + 1}, {1, 1}});
  }
  CHECK(nodes_after_tidy(network) == spokes + 1);
}

TEST_CASE("a closed surface stays closed when a flat face is dropped") {
  Network network = with_nodes({{0, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 2}, {1, 0, 0}});
  network.faces = {{{0, 4, 2}, {}}, {{4, 1, 2}, {}}, {{0, 1, 4}, {}},
                   {{0, 1, 3}, {}}, {{1, 2, 3}, {}}, {{2, 0, 3}, {}}};
  CHECK(tidy(network) == Lines{"dropped 1 face with no area"});
  std::map<std::pair<std::size_t, std::size_t>, int> uses;
  detail::for_each_joined_pair(network,
                               [&](std::size_t a, std::size_t b) { ++uses[std::minmax(a, b)]; });
  for (const auto& [side, count] : uses) {
    CHECK(count == 2);
  }
}

TEST_CASE("tidy refuses a network that makes no sense") {
  Network network = parted(0.5, -1);
  CHECK_THROWS_WITH_AS(tidy(network), Contains("a radius is -1"), InputError);
  network.links = {{{0, 4}, {}}};
  CHECK_THROWS_WITH_AS(tidy(network), Contains("there is no vertex 4"), InputError);
}

}  // namespace tidy_network_test
