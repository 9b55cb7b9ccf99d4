#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

#include "sinew/mesh/measure.hpp"
#include "sinew/network/skin.hpp"
#include "support/networks.hpp"

namespace shape_test {
namespace {

using doctest::Approx;
using sinew::Compact;
using sinew::Network;
using sinew::Skin;
using sinew::Vector3;
using std::numbers::pi;
using support::add_node;
using support::add_path;

/// The distance to the nearest of many spheres along the links, in its radii.
double radii_from(const Network& network, const Vector3& point) {
  constexpr int steps = 200;
  double least = sinew::infinity;
  for (const Network::Link& link : network.links) {
    for (int k = 0; k <= steps; ++k) {
      const double share = static_cast<double>(k) / steps;
      const Vector3 centre = (1 - share) * network.end(link, 0) + share * network.end(link, 1);
      least =
          std::min(least, (point - centre).norm() / std::lerp(link.radii[0], link.radii[1], share));
    }
  }
  for (const Network::Node& node : network.nodes) {
    least = std::min(least, (point - node.position).norm() / node.ball);
  }
  return least;
}

double volume_of(const Network& network, const sinew::Kernel auto& kernel) {
  return sinew::measure(sinew::skin(network, kernel, {.tolerance_share = 0.02}).surface).volume;
}

TEST_CASE("a capsule has its volume, however short it is") {
  for (const double length : {0.01, 0.5, 2.0, 10.0}) {
    INFO("length ", length);
    Network network;
    add_path(network, add_node(network, {0, 0, 0}), {{length, 0, 0}}, 1);
    CHECK(volume_of(network, Compact{}) / (pi * (length + 4.0 / 3)) ==
          Approx(1).scale(0).epsilon(0.08));
    CHECK(volume_of(network, sinew::Gaussian{}) / (pi * (length + 4.0 / 3)) ==
          Approx(1).scale(0).epsilon(0.1));
  }
}

TEST_CASE("a line that zigzags within its own radius does not swell") {
  Network network;
  sinew::Path places;
  for (int k = 1; k <= 400; ++k) {
    places.emplace_back(0.02 * k, k % 2 == 0 ? 0 : 0.06, 0);
  }
  add_path(network, add_node(network, {0, 0, 0}), places, 1);
  const double swept = pi * 1.03 * (8 + 4.0 / 3);
  CHECK(volume_of(network, Compact{}) / swept == Approx(1).scale(0).epsilon(0.1));
  CHECK(sinew::measure(sinew::skin(network, Compact{}, {.calibrate = false}).surface).volume >
        1.25 * swept);
}

TEST_CASE("the skin of a seeded rough tree holds each node's sphere, and reports its departure") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    INFO("seed ", seed);
    const Network network = support::rough_tree(seed, 14);
    const Skin skin = sinew::skin(network);
    REQUIRE(skin.surface.status == sinew::MeshStatus::certified);
    support::Random random(seed);
    for (const Network::Link& link : network.links) {
      const Vector3 point = network.end(link, 1) + 0.88 * link.radii[1] * random.direction();
      CHECK(support::network_field(skin.network, 0.2, point) > 1);
      const auto distance = [&](const Vector3& at) { return (at - network.end(link, 1)).norm(); };
      CHECK(distance(std::ranges::min(skin.surface.vertices, {}, distance)) > 0.88 * link.radii[1]);
    }
    const sinew::Departure departure = skin.departure.value_or(sinew::Departure{});
    CHECK(departure.share < 0.3);
    CHECK(std::abs(radii_from(network, departure.position) - 1) ==
          Approx(departure.share).epsilon(0.01));
    for (int trial = 0; trial < 50; ++trial) {
      const Vector3& vertex = skin.surface.vertices[random.below(skin.surface.vertices.size())];
      CHECK(std::abs(radii_from(network, vertex) - 1) < departure.share + 0.01);
    }
  }
}

TEST_CASE("a calibrated network is the one that is skinned, and stays as it is") {
  const Network network = support::rough_tree(2, 12);
  const Network fitted = sinew::calibrated(network);
  const double volume = volume_of(network, Compact{});
  const Skin plain = sinew::skin(fitted, Compact{}, {.tolerance_share = 0.02, .calibrate = false});
  CHECK(sinew::measure(plain.surface).volume == Approx(volume).epsilon(0.003));
  CHECK(volume_of(fitted, Compact{}) == Approx(volume).epsilon(0.003));
}

TEST_CASE("a network in map coordinates has the skin that it has at the origin") {
  Network network;
  add_path(network, add_node(network, {0, 0, 0}), {{0, 0, 3}, {1, 0, 4}}, 0.2);
  network.links[1].radii[1] = 0.002;
  const Skin near = sinew::skin(network);
  const Vector3 shift(612'345, 5'812'345, 310);
  for (Network::Node& node : network.nodes) {
    node.position += shift;
  }
  const Skin far = sinew::skin(network);
  CHECK(far.surface.status == sinew::MeshStatus::certified);
  CHECK(far.network.nodes[2].position == network.nodes[2].position);
  CHECK((far.departure.value_or(sinew::Departure{}).position - shift).norm() < 5);
  CHECK(sinew::measure(far.surface).volume / sinew::measure(near.surface).volume ==
        Approx(1).epsilon(0.003));
}

}  // namespace
}  // namespace shape_test
