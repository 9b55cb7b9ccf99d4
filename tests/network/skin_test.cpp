#include "sinew/network/skin.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <stop_token>
#include <vector>

#include "sinew/field/detail/strut_field.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/network/molecule.hpp"
#include "support/mesh_checks.hpp"
#include "support/networks.hpp"
#include "support/similarity.hpp"

namespace skin_test {
namespace {

using doctest::Approx;
using sinew::Betti;
using sinew::Compact;
using sinew::MeshStatus;
using sinew::Network;
using sinew::Skin;
using sinew::Vector3;
using support::add_node;
using support::add_path;

Network rod(double length, double radius = 1) {
  Network network;
  add_path(network, add_node(network, {0, 0, 0}), {{length, 0, 0}}, radius);
  return network;
}

/// 5 (1 - q/4)ⁿ, which is the compact kernel's shape if n is 3.
struct Power {
  static constexpr double support = 2;
  double n = 3;

  [[nodiscard]] sinew::Profile profile(double q) const {
    const double u = std::max(1 - q / 4, 0.0);
    const double common = 5 * std::pow(u, n - 2);
    return {common * u * u, -n / 4 * common * u, n * (n - 1) / 16 * common};
  }

  static double third_bound(double r) { return r < 2 ? 31 : 0; }
};

Network six_way_joint() {
  Network network;
  add_node(network, {0, 0, 0});
  for (Eigen::Index arm = 0; arm < 6; ++arm) {
    add_path(network, 0, {(arm < 3 ? 9 : -9) * Vector3::Unit(arm % 3)}, 1);
  }
  return network;
}

void check_sound(const Skin& skin) {
  REQUIRE(skin.surface.status == MeshStatus::certified);
  CHECK(support::is_closed_manifold(skin.surface));
  CHECK_FALSE(support::crosses_itself(skin.surface));
}

/// The field, by quadrature, must pass the threshold within each sampled triangle's error.
void check_errors(const Skin& skin, support::Random& random) {
  for (int trial = 0; trial < 40; ++trial) {
    const std::size_t face = random.below(skin.surface.triangles.size());
    const auto [a, b, c] = support::corners_of(skin.surface, face);
    const Vector3 foot = a + std::clamp(random.uniform(-0.3, 1.3), 0.0, 1.0) * (b - a);
    const Vector3 point = foot + std::max(random.uniform(-0.3, 0.7), 0.0) * (c - foot);
    const auto field = [&](const Vector3& offset) {
      return support::network_field(skin.network, 0.2, point + offset);
    };
    const double error = 1.01 * skin.surface.errors[face];
    Vector3 uphill;
    for (Eigen::Index axis = 0; axis < 3; ++axis) {
      uphill[axis] =
          field(error / 8 * Vector3::Unit(axis)) - field(-error / 8 * Vector3::Unit(axis));
    }
    CHECK(uphill.dot((b - a).cross(c - a)) < 0);
    CHECK(field(error * uphill.normalized()) > 1);
    CHECK(field(-error * uphill.normalized()) < 1);
  }
}

/// Each vertex, moved against its normal to where the field is 1.
sinew::Path feet_of(const Skin& skin, double blend) {
  const auto field =
      sinew::make_field(sinew::to_skeleton(skin.network, Compact{}, blend), Compact{});
  sinew::Path feet = skin.surface.vertices;
  for (std::size_t k = 0; k < feet.size(); ++k) {
    for (int step = 0; step < 4; ++step) {
      const sinew::Jet jet = field.jet(feet[k]);
      feet[k] -=
          (jet.value - 1) / jet.gradient.dot(skin.surface.normals[k]) * skin.surface.normals[k];
    }
  }
  return feet;
}

TEST_CASE("a long rod is a tube of its radius, with few triangles") {
  const Skin skin = sinew::skin(rod(400, 2));
  check_sound(skin);
  CHECK(skin.matches());
  CHECK(skin.surface.work.cells == 0);
  CHECK(skin.surface.triangles.size() < 1500);
  CHECK(skin.surface.error <= 0.1);
  for (const Vector3& foot : feet_of(skin, 0.2)) {
    if (std::abs(foot.x() - 200) < 195) {
      CHECK(foot.tail<2>().norm() == Approx(2).epsilon(1e-5));
    }
  }
  CHECK(skin.measures.volume == Approx((1600 + 32.0 / 3) * std::numbers::pi).epsilon(0.015));
  const Skin fine = sinew::skin(rod(400, 2), Compact{}, {.tolerance = 0.004});
  CHECK(fine.surface.error <= 0.004);
  CHECK(sinew::measure(fine.surface).volume ==
        Approx((1600 + 32.0 / 3) * std::numbers::pi).epsilon(0.004));
}

TEST_CASE("a tolerance that is too fine for single precision is met, with a tube") {
  const Skin skin = sinew::skin(rod(6), Compact{}, {.tolerance = 2e-4});
  REQUIRE(skin.surface.status == MeshStatus::certified);
  CHECK(skin.surface.work.cells == 0);
  CHECK(skin.surface.error <= 2e-4);
}

TEST_CASE("sharp creases, from a small blend or a low threshold, are proven") {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Network tree = support::rough_tree(seed, 10);
    check_sound(sinew::skin(tree, Compact{}, {.blend = 0.01}));
    check_sound(sinew::skin(tree, Compact{}, {.threshold = 0.08}));
  }
}

TEST_CASE("the density follows a radius that varies fifty-fold") {
  Network network = rod(3000);
  network.links[0].radii = {50, 1};
  const Skin skin = sinew::skin(network);
  check_sound(skin);
  CHECK(skin.surface.triangles.size() < 2000);
  for (std::size_t face = 0; face < skin.surface.triangles.size(); ++face) {
    const double x = support::corners_of(skin.surface, face)[0].x();
    CHECK(skin.surface.errors[face] <= 0.051 * std::lerp(50, 1, std::min(x / 3000, 1.0)));
  }
}

TEST_CASE("the blend sets the bulge at a six-way joint") {
  for (const double blend : {0.05, 0.2, 0.4}) {
    const Skin skin =
        sinew::skin(six_way_joint(), Compact{}, {.blend = blend, .tolerance_share = 0.01});
    check_sound(skin);
    CHECK(skin.matches());
    double bulge = 0;
    for (const Vector3& foot : feet_of(skin, blend)) {
      bulge = std::max(bulge, std::sqrt(foot.squaredNorm() - foot.cwiseAbs2().maxCoeff()));
    }
    // On a diagonal, three whole lines each give a third of the threshold.
    const double rim = std::cbrt(blend);
    const double exact = std::sqrt((1 - rim * std::pow(3, -1 / 3.5)) / (1 - rim));
    CHECK(bulge <= exact + 1e-4);
    CHECK(bulge > 0.97 * exact);
  }
}

TEST_CASE("seeded trees are repaired, and their meshes are sound") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    INFO("seed ", seed);
    const Skin skin = sinew::skin(support::random_tree(seed, 24), Compact{}, {.repair = true});
    check_sound(skin);
    CHECK(skin.matches());
    CHECK(skin.betti == Betti{1, 0, 0});
    support::Random random(seed);
    check_errors(skin, random);
  }
}

TEST_CASE("rough trees have the topology that the grid of tetrahedra proves, and few triangles") {
  for (std::uint64_t seed = 0; seed < 8; ++seed) {
    INFO("seed ", seed);
    const Skin skin = sinew::skin(support::rough_tree(seed, 14));
    check_sound(skin);
    const std::vector<sinew::detail::Strut> struts = sinew::detail::struts_of(skin.network);
    const sinew::Surface other =
        sinew::polygonize(sinew::detail::StrutField(struts, 0.2), 1, {.tolerance = 0.05});
    REQUIRE(other.status == MeshStatus::certified);
    CHECK(skin.betti == sinew::measure(other).betti);
    CHECK(3 * skin.surface.triangles.size() < other.triangles.size());
    support::Random random(seed);
    check_errors(skin, random);
  }
}

TEST_CASE("two balls are one or two as their neck is a little above or below the threshold") {
  Network network;
  add_node(network, {0, 0, 0}, 1);
  add_node(network, {1.2, 1.6, 1.2}, 1);
  const double neck = support::network_field(network, 0.2, {0.6, 0.8, 0.6});
  for (const double share : {1e-2, 1e-4, 1e-6}) {
    for (const int pieces : {1, 2}) {
      const double threshold = neck * (pieces == 1 ? 1 - share : 1 + share);
      const Skin skin = sinew::skin(network, Compact{}, {.threshold = threshold});
      check_sound(skin);
      CHECK(skin.betti == Betti{pieces, 0, 0});
    }
  }
}

TEST_CASE("a twig that lies just under a much thicker ball's surface costs few triangles") {
  Network network;
  add_node(network, {0, 0, 0}, 30);
  add_path(network, 0, {{28.5, 0, 0}, {28.2, 4, 1}}, 1);
  const Skin skin = sinew::skin(network);
  check_sound(skin);
  CHECK(skin.matches());
  CHECK(skin.surface.triangles.size() < 3000);
}

TEST_CASE("a skin does not depend on the threads, nor its topology on place and unit") {
  const Network network = support::random_tree(7, 16);
  const Skin serial = sinew::skin(network, Compact{}, {}, sinew::SerialExecutor{});
  const Skin parallel = sinew::skin(network, Compact{}, {}, sinew::ThreadExecutor(3));
  CHECK(serial.surface.vertices == parallel.surface.vertices);
  CHECK(serial.surface.triangles == parallel.surface.triangles);
  for (const double scale : {1e-6, 1e4}) {
    const support::Similarity map{support::Random(1).rotation(), {3e5, -1e5, 2e5}, scale};
    Network image = network;
    for (Network::Node& node : image.nodes) {
      node = {map(node.position), scale * node.ball, node.id};
    }
    for (Network::Link& link : image.links) {
      link.radii = {scale * link.radii[0], scale * link.radii[1]};
    }
    const Skin skin = sinew::skin(image);
    CHECK(skin.surface.status == MeshStatus::certified);
    CHECK(skin.betti == serial.betti);
    CHECK(sinew::measure(skin.surface).volume / std::pow(scale, 3) ==
          Approx(sinew::measure(serial.surface).volume).epsilon(0.01));
  }
}

TEST_CASE("a ring, a link shorter than its radius and a lone ball each keep their topology") {
  Network network = rod(0.01);
  add_node(network, {0, 9, 0}, 2);
  const std::size_t first = add_node(network, {8, 0, 20});
  sinew::Path circle;
  for (int k = 1; k < 20; ++k) {
    circle.emplace_back(8 * std::cos(k * std::numbers::pi / 10),
                        8 * std::sin(k * std::numbers::pi / 10), 20);
  }
  network.links.push_back({{add_path(network, first, circle, 1), first}, {1, 1}});
  const Skin skin = sinew::skin(network);
  check_sound(skin);
  CHECK(skin.betti == Betti{3, 1, 0});
  CHECK(skin.matches());
}

TEST_CASE("a user's kernel of the compact one's shape takes just the same work") {
  const Network tree = support::random_tree(3, 12);
  const Skin own = sinew::skin(tree, Power{});
  const Skin built_in = sinew::skin(tree);
  CHECK(own.surface.work.evaluations == built_in.surface.work.evaluations);
  CHECK(own.surface.vertices == built_in.surface.vertices);
}

TEST_CASE("any kernel with a support is skinned in parts, and a smooth one with tubes") {
  Network network = rod(200);
  network.links[0].radii[1] = 0.7;
  add_path(network, 0, {{-6, 5, 0}}, 1);
  add_path(network, 0, {{-6, -5, 0}}, 1);
  const auto check_kernel = [&](const sinew::Kernel auto& kernel) {
    const Skin skin = sinew::skin(network, kernel);
    check_sound(skin);
    CHECK(skin.matches());
    const auto field = sinew::make_field(sinew::to_skeleton(skin.network, kernel), kernel);
    double farthest = 0;
    for (const Vector3& vertex : skin.surface.vertices) {
      const sinew::Jet jet = field.jet(vertex);
      farthest = std::max(farthest, std::abs(jet.value - 1) / jet.gradient.norm());
    }
    CHECK(farthest <= skin.surface.error);
    CHECK(skin.surface.error <= 0.05);
    return skin.surface.triangles.size();
  };
  CHECK(check_kernel(Power{4}) < 2 * sinew::skin(network).surface.triangles.size());
  check_kernel(sinew::SoftObject{});
  check_kernel(sinew::Metaball{});
}

TEST_CASE("faces and other kernels are proven too") {
  Network network = rod(5, 0.8);
  add_path(network, 1, {{0, 5, 0}}, 0.8);
  network.links.push_back({{2, 0}, {0.8, 0.8}});
  const Skin ring = sinew::skin(network, sinew::Cauchy{}, {.blend = 0.05});
  CHECK(ring.betti == Betti{1, 1, 0});
  CHECK(ring.matches());
  network.links.clear();
  network.faces.push_back({{0, 1, 2}, {0.8, 0.8, 0.8}});
  const Skin plate = sinew::skin(network);
  check_sound(plate);
  CHECK(plate.network_betti == Betti{1, 0, 0});
  CHECK(plate.betti == Betti{1, 0, 0});
}

TEST_CASE("a tapered face is skinned, but not called certified") {
  Network network = rod(2);
  add_node(network, {0, 2, 0});
  network.links.clear();
  network.faces.push_back({{0, 1, 2}, {0.8, 0.9, 0.8}});
  const Skin skin = sinew::skin(network, Compact{}, {.tolerance_share = 0.1});
  CHECK(skin.surface.status == MeshStatus::estimated);
  CHECK(skin.betti == Betti{1, 0, 0});
}

TEST_CASE("a molecule has its own topology, with its cavity") {
  Network atoms;
  add_node(atoms, {0, 0, 0}, 1.5);
  const double ball = sinew::measure(sinew::skin_molecule(atoms).surface).volume;
  CHECK(ball == Approx(4.5 * std::numbers::pi).epsilon(0.05));
  atoms.nodes.clear();
  for (int k = 0; k < 60; ++k) {
    const double z = (k - 29.5) / 30;
    const double across = std::sqrt(1 - z * z);
    add_node(atoms, 3.5 * Vector3(across * std::cos(2.4 * k), across * std::sin(2.4 * k), z), 1.7);
  }
  CHECK(sinew::skin_molecule(atoms).betti == Betti{1, 0, 1});
}

TEST_CASE("a neck of a molecule that is barely open or closed is proven with few triangles") {
  Network atoms;
  add_node(atoms, {0, 0, 0}, 1.5);
  add_node(atoms, {2, 2, 2}, 1.5);
  add_node(atoms, {4.2, -1.3, 0}, 1.5);
  double neck =
      0;  // The third atom moves the saddle a little, and changes its value by under 1e-5.
  for (const Network::Node& atom : atoms.nodes) {
    neck += 10 * std::pow(0.1, (atom.position - Vector3::Ones()).squaredNorm() / 2.25);
  }
  for (const int pieces : {2, 3}) {
    const double threshold = neck + (pieces == 2 ? -1e-4 : 1e-4);
    const Skin skin = sinew::skin_molecule(atoms, sinew::Gaussian{}, {0.1, threshold});
    check_sound(skin);
    CHECK(skin.betti == Betti{pieces, 0, 0});
    CHECK(skin.surface.triangles.size() < 2000);
  }
}

TEST_CASE("too large a mesh is refused before any work") {
  for (const Skin& skin : {sinew::skin(rod(1e8)),
                           sinew::skin(six_way_joint(), Compact{}, {.triangle_budget = 2000})}) {
    CHECK(skin.surface.status == MeshStatus::too_many_triangles);
    CHECK(skin.surface.work.evaluations == 0);
    CHECK(skin.estimated_triangles > 2000);
  }
}

TEST_CASE("the limit on triangles holds, however fine the tolerance") {
  const Network tree = support::random_tree(3, 12);
  const std::size_t count = sinew::skin(tree).surface.triangles.size();
  CHECK(sinew::skin(tree, Compact{}, {.triangle_budget = count - 1}).surface.status ==
        MeshStatus::too_many_triangles);
  const Skin fine = sinew::skin(rod(100), Compact{}, {.tolerance = 1e-9});
  CHECK(fine.surface.status == MeshStatus::too_many_triangles);
  CHECK(fine.surface.work.evaluations == 0);
}

TEST_CASE("a monitor sees progress, and can stop the work") {
  const std::stop_source source;
  int reports = 0;
  const auto watch = [&](const sinew::Progress& progress) {
    CHECK(sinew::Range{0, 1}.contains(progress.share));
    if (++reports == 3) {
      std::stop_source(source).request_stop();
    }
  };
  const sinew::Monitor monitor{watch, source.get_token()};
  const Skin skin =
      sinew::skin(six_way_joint(), Compact{}, {.monitor = monitor}, sinew::SerialExecutor{});
  CHECK(skin.surface.status == MeshStatus::stopped);
  CHECK(skin.surface.triangles.empty());
  const auto field = sinew::make_field(sinew::to_skeleton(rod(3)));
  CHECK(sinew::polygonize(field, 1, {.monitor = monitor}).status == MeshStatus::stopped);
}

TEST_CASE("a network that cannot be skinned is refused with the node") {
  CHECK_THROWS_WITH_AS(sinew::skin(rod(5, 0)), doctest::Contains("radius at node 0"),
                       sinew::InputError);
  CHECK_THROWS_WITH_AS(sinew::skin(rod(0)), doctest::Contains("no length"), sinew::InputError);
  CHECK_THROWS_AS(sinew::skin(Network{}), sinew::InputError);
  CHECK_THROWS_AS(sinew::skin(rod(5), Compact{}, {.blend = 0.9}), sinew::InputError);
  Network broken = rod(5);
  broken.links[0].nodes[1] = 2;
  CHECK_THROWS_AS(sinew::skin(broken), sinew::InputError);
}

}  // namespace
}  // namespace skin_test
