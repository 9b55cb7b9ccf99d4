#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "sinew/mesh/measure.hpp"
#include "sinew/network/skin.hpp"
#include "sinew/network/to_network.hpp"
#include "support/networks.hpp"

namespace mending_test {
namespace {

using sinew::Betti;
using sinew::Compact;
using sinew::DefectKind;
using sinew::Network;
using sinew::Skin;
using sinew::Vector3;
using support::add_node;
using support::add_path;

/// One branch, whose last link passes `gap` above the middle of its first.
Network curl(double gap) {
  Network network;
  add_path(network, add_node(network, {-8, 0, 0}),
           {{-1, 0, 0}, {12, 0, 0}, {12, 12, 0}, {0, 12, gap}, {0, 1, gap}, {0, -8, gap}}, 1);
  return network;
}

/// An equilateral triangle with a long tail.
Network eyelet(double side) {
  Network network;
  add_node(network, {0, 0, 0});
  const std::size_t last = add_path(network, 0, {{side, 0, 0}, {side / 2, 0.866 * side, 0}}, 1);
  network.links.push_back({{last, 0}, {1, 1}});
  add_path(network, 0, {{-30, -10, 0}}, 1);
  return network;
}

Skin mended(const Network& network) {
  return sinew::skin(network, Compact{}, {.repair = true});
}

Skin moved(const Network& network) {
  return sinew::skin(network, Compact{}, {.repair = true, .move = true});
}

sinew::Harm harm_of(const Skin& skin) {
  REQUIRE(skin.harm.has_value());
  return skin.harm.value_or(sinew::Harm{});
}

TEST_CASE("a contact is located with its nodes, and parted by a small change") {
  const Skin before = sinew::skin(curl(0.5));
  CHECK(before.betti == Betti{1, 1, 0});
  REQUIRE(before.defects.size() == 1);
  CHECK(before.defects[0].kind == DefectKind::bridge);
  CHECK((before.defects[0].position - Vector3(0, 0, 0.25)).norm() < 1e-9);
  CHECK(before.defects[0].nodes == std::vector<std::int64_t>{10, 50});
  CHECK(before.defects[0].primitives == std::vector<std::size_t>{1, 5});

  const Skin after = mended(curl(0.5));
  CHECK(after.betti == Betti{1, 0, 0});
  CHECK(after.matches());
  CHECK(sinew::Range{0.02, 0.25}.contains(after.changed_share));
  CHECK(support::network_field(after.network, 0.2, {0, 0, 0.25}) < 1);
  CHECK(sinew::skin(after.network).matches());
}

TEST_CASE("what already matches is not changed") {
  CHECK(mended(curl(2.4)).changed_share == 0);
  CHECK(mended(eyelet(8)).changed_share == 0);
  REQUIRE(sinew::skin(eyelet(4.1)).matches());  // Only just.
  CHECK(mended(eyelet(4.1)).changed_share == 0);
}

TEST_CASE("centre lines that meet are a crossing, and keep their radius") {
  const Skin skin = mended(curl(0));
  REQUIRE(skin.defects.size() == 1);
  CHECK(skin.defects[0].kind == DefectKind::crossing);
  CHECK(skin.defects[0].position.norm() < 1e-9);
  CHECK(skin.defects[0].reason.find("--move") != std::string::npos);
  CHECK(skin.changed_share == 0);
  CHECK(skin.surface.status == sinew::MeshStatus::certified);
}

TEST_CASE("repair keeps to the minimum radius") {
  const Skin skin = sinew::skin(curl(0.5), Compact{}, {.repair = true, .min_radius = 0.5});
  REQUIRE(skin.defects.size() == 1);
  CHECK(skin.defects[0].kind == DefectKind::bridge);
  CHECK(skin.defects[0].reason.find("--min-radius") != std::string::npos);
  CHECK(skin.changed_share == 0);
}

TEST_CASE("a filled loop is found, and opened unless it is tiny") {
  const Skin before = sinew::skin(eyelet(2.5));
  REQUIRE(before.defects.size() == 1);
  CHECK(before.defects[0].kind == DefectKind::filled_loop);
  CHECK(before.defects[0].primitives == std::vector<std::size_t>{0, 1, 2});
  CHECK(mended(eyelet(2.5)).betti == Betti{1, 1, 0});
  CHECK(mended(eyelet(0.2)).betti == Betti{1, 1, 0});
  CHECK(mended(eyelet(0.002)).defects.size() == 1);
}

TEST_CASE("a bridge does not pass for a loop that is filled") {
  Network network = curl(0.5);
  network.links.push_back({{add_path(network, 0, {{-9, 1, 0}, {-9, -1, 0}}, 1), 0}, {1, 1}});
  // The same within one junction: a short curl, with the tiny loop beside the contact.
  Network tight;
  add_path(tight, add_node(tight, {-2, 0, 0}), {{4, 0, 0}, {4, 4, 0}, {0, 4, 1}, {0, -2, 1}}, 1);
  tight.links.push_back({{add_path(tight, 0, {{-3, 1, 0}, {-3, -1, 0}}, 1), 0}, {1, 1}});
  for (const Skin& skin : {sinew::skin(network), sinew::skin(tight)}) {
    CHECK(skin.betti == skin.network_betti);
    CHECK(skin.defects.size() == 2);
    CHECK_FALSE(skin.matches());
  }
}

TEST_CASE("parts that touch, or lie in another, are parted") {
  Network network;
  add_path(network, add_node(network, {-6, 0, 0}), {{6, 0, 0}}, 2);
  add_path(network, add_node(network, {3, -6, 2}), {{3, 6, 2}}, 1);
  add_node(network, {-3, 0, 1.3}, 0.2);
  const Skin before = sinew::skin(network);
  CHECK(before.betti == Betti{1, 0, 0});
  CHECK(before.defects.size() == 2);
  CHECK(mended(network).betti == Betti{3, 0, 0});
}

TEST_CASE("a twig that a trunk has swallowed is uncovered only on request") {
  Network network;
  add_path(network, add_node(network, {-30, 0, 0}), {{0, 0, 0}, {30, 0, 0}}, 5);
  add_path(network, 1, {{0, 4, 0}}, 0.3);
  const Vector3 beyond(0, 4.6, 0);
  CHECK(support::network_field(network, 0.2, beyond) > 1);
  CHECK(mended(network).changed_share == 0);
  const Skin skin = sinew::skin(network, Compact{}, {.repair = true, .least_share_for_twigs = 0.5});
  CHECK(skin.matches());
  CHECK(support::network_field(skin.network, 0.2, beyond) < 1);
}

TEST_CASE("too high a threshold breaks a link") {
  Network network = curl(5);
  network.links[2].boost = 0.1;
  const Skin skin = sinew::skin(network);
  CHECK(skin.betti == Betti{2, 0, 0});
  REQUIRE(skin.defects.size() == 1);
  CHECK(skin.defects[0].kind == DefectKind::breakage);
  CHECK(skin.defects[0].primitives == std::vector<std::size_t>{2});
}

TEST_CASE("a defect is confirmed in the field") {
  Network soma;
  add_path(soma, add_node(soma, {0, 0, 0}, 20), {{100, 0, 0}}, 5);
  add_path(soma, 0, {{-40, 0, 0}}, 0.1);
  CHECK(sinew::skin(soma).matches());

  Network balls;
  add_node(balls, {0, 0, 0}, 8.5);
  add_node(balls, {9.95, 0, 0}, 0.23);
  CHECK(sinew::skin(balls).betti == Betti{2, 0, 0});
  CHECK(sinew::skin(balls).matches());

  Network weak = curl(5);
  weak.links[2].boost = 0.1;
  CHECK(support::network_field(weak, 0.2, sinew::skin(weak).defects.at(0).position) < 1.0001);
}

TEST_CASE("a soma is never shrunk, and a branch is bent around it") {
  Network network;
  add_path(network, add_node(network, {0, 0, 0}, 10),
           {{30, 0, 0}, {30, 3, 0}, {-30, 3, 0}, {-30, 30, 0}}, 0.5);
  const Skin left = mended(network);
  CHECK(left.network.nodes[0].ball == 10);
  REQUIRE(left.defects.size() == 1);
  CHECK(left.defects[0].reason.find("--move") != std::string::npos);

  const Skin bent = moved(network);
  CHECK(bent.matches());
  CHECK(bent.network.nodes[0].position == Vector3::Zero());
  CHECK(harm_of(bent).least_share == 1);
  CHECK(sinew::Range{7.5, 11}.contains(harm_of(bent).largest_move));
}

TEST_CASE("moving parts a crossing and opens a slit, and its harm is that between the meshes") {
  Network slit;
  const std::size_t last =
      add_path(slit, add_node(slit, {0, 0, 0}), {{9, 0.7, 0}, {18, 0, 0}, {9, -0.7, 0}}, 1);
  slit.links.push_back({{last, 0}, {1, 1}});
  add_path(slit, 0, {{-50, 0, 0}}, 1);
  for (const Network& network : {curl(0), slit}) {
    const Skin before = sinew::skin(network, Compact{}, {.tolerance_share = 0.01});
    const Skin after =
        sinew::skin(network, Compact{}, {.tolerance_share = 0.01, .repair = true, .move = true});
    CHECK_FALSE(before.matches());
    CHECK(after.matches());
    const sinew::Measures old = sinew::measure(before.surface);
    const sinew::Measures now = sinew::measure(after.surface);
    CHECK(harm_of(after).least_share == 1);
    CHECK(std::abs(harm_of(after).volume_change - (now.volume / old.volume - 1)) < 0.007);
    CHECK(std::abs(harm_of(after).area_change - (now.area / old.area - 1)) < 0.015);
    CHECK(harm_of(after).moves.size() == after.surface.vertices.size());
  }
}

TEST_CASE("the thinner branch moves more") {
  Network network;
  add_path(network, add_node(network, {-20, 0, 0}), {{0, 0, 0}, {20, 0, 0}}, 2);
  add_path(network, add_node(network, {0, -20, 1}), {{0, 0, 1}, {0, 20, 1}}, 1);
  const Skin skin = moved(network);
  CHECK(skin.betti == Betti{2, 0, 0});
  CHECK((skin.network.nodes[4].position.z() - 1) / -skin.network.nodes[1].position.z() ==
        doctest::Approx(4).epsilon(0.1));
}

TEST_CASE("seeded rough trees are mended by moving, and then left alone") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    INFO("seed ", seed);
    const Network network = support::rough_tree(seed, 20);
    const Skin plain = sinew::skin(network);
    const Skin skin = moved(network);
    CHECK(skin.matches());
    CHECK(harm_of(skin).least_share > 0.7);
    CHECK(harm_of(skin).position.has_value() != plain.matches());
    if (plain.matches()) {
      CHECK(skin.surface.vertices == plain.surface.vertices);
      CHECK(mended(network).surface.vertices == plain.surface.vertices);
    }
  }
}

TEST_CASE("a skeleton's network joins what crosses, and has its field") {
  sinew::Skeleton skeleton = sinew::to_skeleton(curl(0));
  skeleton.add(sinew::Segment{{6, 0, 0}, {6, -6, 0}}, {.radius = {0.9, 0.3}});
  const sinew::LinkedSkeleton linked =
      sinew::to_network(skeleton).value_or(sinew::LinkedSkeleton{});
  CHECK(linked.blend == 0.2);
  REQUIRE(linked.network.links.size() == 10);
  const Skin skin = sinew::skin(linked.network);
  CHECK(skin.betti == sinew::skeleton_topology(skeleton).betti());
  CHECK(skin.matches());
  const Vector3 at(6.2, -3, 0.1);
  CHECK(support::network_field(linked.network, 0.2, at) ==
        doctest::Approx(sinew::make_field(skeleton, Compact{}).value(at)).epsilon(1e-5));

  skeleton.add(sinew::Segment{{2, 0, 0}, {4, 0, 0}});
  CHECK_FALSE(sinew::to_network(skeleton).has_value());
}

}  // namespace
}  // namespace mending_test
