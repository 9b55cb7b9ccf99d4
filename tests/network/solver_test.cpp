#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/network/label_faces.hpp"
#include "sinew/network/molecule.hpp"
#include "sinew/network/skin.hpp"
#include "support/mesh_checks.hpp"
#include "support/networks.hpp"

namespace solver_test {
namespace {

using doctest::Approx;
using sinew::Compact;
using sinew::EndStyle;
using sinew::MeshStatus;
using sinew::Network;
using sinew::Skin;
using sinew::Vector3;
using std::numbers::pi;
using support::add_node;
using support::add_path;

Network rod() {
  Network network;
  add_path(network, add_node(network, {0, 0, 0}), {{8, 0, 0}, {20, 0, 0}}, 1);
  network.nodes[1].type = 3;
  network.nodes[2].type = 4;
  return network;
}

/// By the arc cosine at each corner, in degrees.
double least_angle(const sinew::Mesh& mesh) {
  double least = 180;
  for (std::size_t face = 0; face < mesh.triangles.size(); ++face) {
    const support::Corners at = support::corners_of(mesh, face);
    for (std::size_t k = 0; k < 3; ++k) {
      const Vector3 u = (at.at((k + 1) % 3) - at.at(k)).normalized();
      const Vector3 v = (at.at((k + 2) % 3) - at.at(k)).normalized();
      least = std::min(least, std::acos(u.dot(v)) * 180 / pi);
    }
  }
  return least;
}

void check_sound(const sinew::Surface& surface) {
  REQUIRE(surface.status == MeshStatus::certified);
  CHECK(support::is_closed_manifold(surface));
  CHECK_FALSE(support::crosses_itself(surface));
}

/// Each lies in its plane, faces outward, and has the area that is listed.
void check_caps(const Skin& skin) {
  std::vector<double> areas(skin.ends.size());
  double off_plane = 0;
  for (std::size_t face = 0; face < skin.labels.size(); ++face) {
    if (const auto k = static_cast<std::size_t>(skin.labels[face].end); k < areas.size()) {
      const auto [a, b, c] = support::corners_of(skin.surface, face);
      const sinew::CutEnd& end = skin.ends[k];
      areas[k] += (b - a).cross(c - a).dot(end.normal) / 2;
      off_plane =
          std::max(off_plane, std::abs(end.normal.dot(a - end.position)) / std::sqrt(end.area));
    }
  }
  CHECK(off_plane < 1e-9);
  for (std::size_t k = 0; k < areas.size(); ++k) {
    CHECK(areas[k] / skin.ends[k].area == Approx(1));
  }
}

TEST_CASE(
    "a rod with flat ends is a cylinder, wherever it lies, and its types share it by length") {
  support::Random random(1);
  for (const double scale : {1.0, 1e-4, 3e3}) {
    const sinew::Matrix3 turn = random.rotation();
    Network network = rod();
    for (Network::Node& node : network.nodes) {
      node.position = scale * (turn * node.position + Vector3(5e4, 0, -7));
    }
    network.links[0].radii = network.links[1].radii = {scale, scale};
    const Skin skin =
        sinew::skin(network, Compact{}, {.shape = {20}, .labels = true, .ends = EndStyle::flat});
    check_sound(skin.surface);
    check_caps(skin);
    REQUIRE(skin.ends.size() == 2);
    CHECK((skin.ends[1].normal - turn.col(0)).norm() < 1e-9);
    CHECK((skin.ends[1].position - network.nodes[2].position).norm() < 1e-9 * scale);
    CHECK(skin.ends[0].area / (pi * scale * scale) == Approx(1).epsilon(0.015));
    REQUIRE(skin.types.size() == 2);
    CHECK(skin.types[0].volume / std::pow(scale, 3) == Approx(8 * pi).epsilon(0.04));
    CHECK(skin.types[1].area / (scale * scale) == Approx(24 * pi).epsilon(0.04));
    CHECK((skin.types[0].volume + skin.types[1].volume) / skin.measures.volume == Approx(1));
  }
}

TEST_CASE("the section at a cut is full under a kernel with no end") {
  const Skin skin =
      sinew::skin(rod(), sinew::Cauchy{}, {.ends = EndStyle::flat, .end_nodes = {20}});
  check_sound(skin.surface);
  REQUIRE(skin.ends.size() == 1);
  CHECK(skin.ends[0].node == 20);
  CHECK(skin.ends[0].area == Approx(pi).epsilon(0.05));
}

TEST_CASE("open ends leave the walls of flat ones") {
  const Skin flat = sinew::skin(rod(), Compact{}, {.labels = true, .ends = EndStyle::flat});
  const Skin open = sinew::skin(rod(), Compact{}, {.labels = true, .ends = EndStyle::open});
  const auto walls = std::ranges::count(flat.labels, -1, &sinew::FaceLabel::end);
  CHECK(std::ssize(open.surface.triangles) == walls);
  CHECK(std::ssize(open.labels) == walls);
  CHECK(open.measures.area == Approx(40 * pi).epsilon(0.02));
  CHECK(open.measures.volume == Approx(flat.measures.volume));
}

TEST_CASE("a cut spares a branch that passes through its plane, or stands before it") {
  Network network = rod();
  add_path(network, add_node(network, {12, 2.8, 0}), {{30, 2.8, 0}}, 1);
  add_path(network, add_node(network, {-2.8, -9, 0}), {{-2.8, 9, 0}}, 1);
  const Skin skin = sinew::skin(network, Compact{}, {.ends = EndStyle::flat});
  check_sound(skin.surface);
  CHECK(skin.ends.size() == 6);
  CHECK(skin.betti == sinew::Betti{3, 0, 0});
  CHECK(skin.measures.volume == Approx(56 * pi).epsilon(0.03));
}

TEST_CASE("ends that cannot be cut are left round and named") {
  Network network;
  add_path(network, add_node(network, {0, 0, 0}, 4), {{12, 0, 0}, {30, 0, 0}}, 2);
  add_path(network, 1, {{12, 0.5, 0}}, 0.3);
  add_path(network, 1, {{12, 0, 9}, {25, 0, 9}, {25, 0, 3.2}}, 1);
  const Skin skin = sinew::skin(network, Compact{}, {.ends = EndStyle::flat});
  check_sound(skin.surface);
  CHECK(skin.betti == sinew::skin(network).betti);
  REQUIRE(skin.ends.size() == 1);
  CHECK(skin.ends[0].node == 20);
  REQUIRE(skin.round_ends.size() == 3);
  CHECK(skin.round_ends[0].reason == "it is a ball");
  CHECK(skin.round_ends[1].reason == "it is buried");
  CHECK(skin.round_ends[2].node == 60);

  CHECK_THROWS_WITH_AS(sinew::skin(network, Compact{}, {.ends = EndStyle::open, .end_nodes = {10}}),
                       doctest::Contains("id 10"), sinew::InputError);
  CHECK_THROWS_AS(sinew::skin(network, Compact{}, {.shape = {26}}), sinew::InputError);
  CHECK(sinew::skin(network, Compact{}, {.shape = {0, 1e-4}}).surface.status ==
        MeshStatus::too_many_triangles);
}

TEST_CASE("seeded trees stay sound under any mix of the options for solvers") {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    CAPTURE(seed);
    const Network tree = support::rough_tree(seed, 14);
    const sinew::TriangleShape shape{seed % 3 == 0 ? 0.0 : 25.0,
                                     seed % 4 == 1 ? 0.5 : sinew::infinity};
    const Skin skin = sinew::skin(tree, Compact{},
                                  {.repair = seed % 2 == 1,
                                   .move = seed % 4 == 3,
                                   .shape = shape,
                                   .labels = true,
                                   .ends = EndStyle::flat});
    check_sound(skin.surface);
    check_caps(skin);
    const sinew::TriangleExtremes extremes = sinew::extremes_of(skin.surface);
    CHECK(extremes.least_angle == Approx(least_angle(skin.surface)));
    CHECK(extremes.least_angle >= shape.min_angle);
    CHECK(extremes.longest_edge <= shape.max_edge);
    CHECK(std::ranges::all_of(skin.labels, [&](const sinew::FaceLabel& label) {
      return label.link < 0 ||
             tree.nodes[tree.links.at(static_cast<std::size_t>(label.link)).nodes[1]].id ==
                 label.node;
    }));
  }
}

TEST_CASE("edited triangles keep within their errors of a sphere") {
  sinew::Skeleton ball;
  ball.add(sinew::Point{{1, 2, 3}}, {.radius = 2});
  const sinew::Surface surface = sinew::polygonize(sinew::make_field(ball, sinew::Gaussian{}), 1,
                                                   {.tolerance = 0.05, .shape = {25, 0.2}});
  check_sound(surface);
  CHECK(least_angle(surface) >= 25);
  CHECK(sinew::extremes_of(surface).longest_edge <= 0.2);
  CHECK(surface.error <= 0.05);
  double excess = -1;
  for (std::size_t face = 0; face < surface.triangles.size(); ++face) {
    const auto [a, b, c] = support::corners_of(surface, face);
    for (const Vector3& point : sinew::Path{a, (a + b) / 2, (a + b + c) / 3}) {
      excess =
          std::max(excess, std::abs((point - Vector3(1, 2, 3)).norm() - 2) - surface.errors[face]);
    }
  }
  CHECK(excess <= 0);
}

TEST_CASE("two atoms, or two points, part their faces where they are equally near in radii") {
  Network atoms;
  add_node(atoms, {0, 0, 0}, 1);
  add_node(atoms, {2.5, 0, 0}, 2);
  const Skin skin = sinew::skin_molecule(
      atoms, sinew::Gaussian{}, {.blend = sinew::molecule_blend, .shape = {25}, .labels = true});
  check_sound(skin.surface);
  CHECK(least_angle(skin.surface) >= 25);
  sinew::Skeleton points;
  points.add(sinew::Point{{0, 0, 0}}, {.radius = 1});
  points.add(sinew::Point{{2.5, 0, 0}}, {.radius = 2});
  const std::vector<sinew::FaceLabel> labels = sinew::label_faces(skin.surface, points);
  std::size_t wrong = 0;
  for (std::size_t face = 0; face < labels.size(); ++face) {
    const auto [a, b, c] = support::corners_of(skin.surface, face);
    const Vector3 centre = (a + b + c) / 3;
    const int atom = 2 * centre.norm() < (centre - Vector3(2.5, 0, 0)).norm() ? 0 : 1;
    const bool is_right = skin.labels[face].node == std::int64_t{10} * atom &&
                          labels[face].node == atom &&
                          labels[face].radius == static_cast<float>(1 + atom);
    wrong += is_right ? 0 : 1;
  }
  CHECK(wrong == 0);
}

}  // namespace
}  // namespace solver_test
