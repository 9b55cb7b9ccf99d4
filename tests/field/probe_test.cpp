#include "sinew/field/detail/probe.hpp"

#include <doctest/doctest.h>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "sinew/field/detail/gaussian/atom_probe.hpp"
#include "sinew/field/detail/strut_probe.hpp"
#include "sinew/mesh/detail/proposal/cube_test.hpp"
#include "sinew/network/detail/sidedness.hpp"
#include "sinew/network/to_skeleton.hpp"
#include "support/networks.hpp"

namespace probe_test {
namespace {

using sinew::Ball;
using sinew::Jet;
using sinew::Network;
using sinew::Vector3;
using sinew::detail::float_count;
using sinew::detail::floats;
using sinew::detail::FloatVector;
using sinew::detail::LevelProbe;

using Truth = std::function<Jet(const Vector3&)>;

/// How many cubes were found inside, outside and regular, and how many claims were false.
struct Tally {
  int inside = 0;
  int outside = 0;
  int regular = 0;
  int wrong = 0;
};

/// Compares all that a probe says of some balls in a frame with the truth, in the cubes' corners
/// and within them.
void check_frame(LevelProbe& probe, const Ball& frame, const Truth& truth, support::Random& random,
                 Tally& tally) {
  const double radius = random.uniform(0.05, 0.5);
  FloatVector centres;
  for (std::size_t lane = 0; lane < float_count; ++lane) {
    centres.set(lane, random.in_ball(1 - radius));
  }
  probe.focus(frame, LevelProbe::Use::cubes);
  const auto verdict = sinew::detail::verdict_on(probe, centres, floats(radius));
  const sinew::detail::ExcessBounds& at = *verdict.bounds;
  for (std::size_t lane = 0; lane < float_count; ++lane) {
    tally.inside += verdict.is_inside[lane] != 0 ? 1 : 0;
    tally.outside += verdict.is_outside[lane] != 0 ? 1 : 0;
    tally.regular += verdict.is_regular[lane] != 0 ? 1 : 0;
    for (const double size : {0.0, 0.7, 1e3, 1e3}) {
      const Vector3 step = 0.577 * radius * random.in_cube(size).cwiseMax(-1).cwiseMin(1);
      const Jet jet = truth(frame.centre + frame.radius * (centres.at(lane) + step));
      const Vector3 gradient = at.gradient.at(lane);
      const Vector3 change = (at.hessian * floats(step)).at(lane);
      const double taylor = at.value[lane] + step.dot(gradient + change / 2);
      const bool holds =
          std::abs(jet.value - 1 - taylor) <= at.in_value(floats(step.norm()))[lane] &&
          (frame.radius * jet.gradient - gradient - change).norm() <=
              at.in_gradient(floats(step.norm()))[lane] &&
          (verdict.is_inside[lane] == 0 || jet.value > 1) &&
          (verdict.is_outside[lane] == 0 || jet.value < 1) &&
          (verdict.is_regular[lane] == 0 || jet.value == 0 || jet.gradient.dot(gradient) > 0);
      tally.wrong += holds ? 0 : 1;
    }
  }
}

void check_tally(const Tally& tally) {
  CHECK(tally.wrong == 0);
  CHECK(tally.inside > 200);
  CHECK(tally.outside > 200);
  CHECK(tally.regular > 200);
}

Network moved(Network network, double scale, const Vector3& shift) {
  for (Network::Node& node : network.nodes) {
    node = {scale * (node.position + shift), scale * node.ball, node.id};
  }
  for (Network::Link& link : network.links) {
    link.radii = {scale * link.radii[0], scale * link.radii[1]};
  }
  return network;
}

TEST_CASE("a probe of struts gives the integral that defines their field") {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    const Network network = support::rough_tree(seed, 8);
    const sinew::detail::StrutField field(sinew::detail::struts_of(network), 0.2);
    sinew::detail::StrutProbe probe(field, 2);
    support::Random random(seed);
    for (const Network::Link& link : network.links) {
      const Ball frame{network.end(link, 1), 1.5 * link.radii[1]};
      const Vector3 offset = random.in_ball(1);
      const double truth =
          support::network_field(network, 0.2, frame.centre + frame.radius * offset);
      probe.focus(frame, LevelProbe::Use::bounds);
      CHECK(std::abs(probe.values(floats(offset))[0] - (truth / 2 - 1)) < 1e-3);
      CHECK(std::abs(probe.bound(floats(offset), floats(0.1)).value[0] - (truth / 2 - 1)) < 1e-3);
    }
  }
}

TEST_CASE("the bounds of a probe of struts hold, at any scale and far from the origin") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    support::Random random(seed);
    Network tree = support::rough_tree(seed, 10);
    tree.links.push_back({{0, support::add_node(tree, {0.6, 0.3, 0})}, {1.5, 0.02}, 1.5});
    support::add_path(tree, 0, {{0, -4000, 1}}, 0.7);
    const Network network = moved(tree, random.log_uniform(1e-12, 1e12), random.in_ball(1e5));
    const sinew::detail::StrutField field(sinew::detail::struts_of(network), seed < 8 ? 0.2 : 0.02);
    const Truth truth = [&](const Vector3& point) { return field.enclose(Ball{point, 0}).jet; };
    sinew::detail::StrutProbe probe(field, 1);
    for (int trial = 0; trial < 250; ++trial) {
      const Network::Link& link = network.links[random.below(network.links.size())];
      const std::size_t side = random.below(2);
      const double radius = link.radii.at(side);
      const Ball frame{network.end(link, side) + random.in_ball(1.8 * radius),
                       radius * random.log_uniform(0.02, 4)};
      check_frame(probe, frame, truth, random, tally);
    }
  }
  check_tally(tally);
}

TEST_CASE("the bounds of a probe of any field hold, with faces that are judged by their sides") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    support::Random random(seed);
    Network network = support::random_tree(seed, 3);
    network.faces.push_back(
        {{0, 2, support::add_node(network, random.in_ball(6))}, {0.7, 0.7, 0.7}});
    const sinew::Compact kernel;
    const auto field = sinew::make_field(sinew::to_skeleton(network, kernel, 0.2), kernel);
    const sinew::detail::Sidedness sides(network, sinew::detail::reach_of(0.2));
    sinew::detail::FieldProbe probe(
        sinew::detail::FieldView(field), 1, {},
        [&](const Ball& ball, const Vector3& uphill) { return sides.is_regular(ball, uphill); });
    const Truth truth = [&](const Vector3& point) { return field.jet(point); };
    for (int trial = 0; trial < 200; ++trial) {
      const Vector3& near = network.nodes[random.below(network.nodes.size())].position;
      const Ball frame{random.uniform(0.3, 1) * near + random.in_ball(1.5),
                       random.uniform(0.3, 1.5)};
      check_frame(probe, frame, truth, random, tally);
    }
  }
  check_tally(tally);
}

TEST_CASE("the bounds of a probe of atoms hold, against the plain sum") {
  Tally tally;
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    support::Random random(seed);
    const double blend = seed == 0 ? 0.4 : 0.1;
    Network network;
    std::vector<Ball> balls;
    while (balls.size() < 150) {
      balls.push_back({random.in_ball(9), random.uniform(1, 2)});
      support::add_node(network, balls.back().centre, balls.back().radius);
    }
    const Truth truth = [&](const Vector3& point) {
      Jet jet;
      for (const Ball& ball : balls) {
        const double rate = std::log(blend) / (ball.radius * ball.radius);
        const double value = std::exp(rate * (point - ball.centre).squaredNorm()) / blend;
        jet.value += value;
        jet.gradient += 2 * rate * value * (point - ball.centre);
      }
      return jet;
    };
    const sinew::Gaussian kernel;
    const auto field = sinew::make_field(sinew::to_skeleton(network, kernel, blend), kernel);
    const sinew::detail::Atoms atoms(balls, blend, 1);
    sinew::detail::AtomProbe probe(atoms, sinew::detail::FieldView(field), 1);
    for (int trial = 0; trial < 150; ++trial) {
      check_frame(probe, {random.in_ball(13), random.log_uniform(0.01, 5)}, truth, random, tally);
    }
  }
  check_tally(tally);
}

TEST_CASE("the exponential on floats keeps to its stated error") {
  for (int k = 0; k < 8000; ++k) {
    const float q = 0.01F * static_cast<float>(k);
    const double share = sinew::detail::float_fade(floats(q))[0] / std::exp(-double{q});
    REQUIRE(std::abs(share - 1) < 4e-6 + 2e-7 * q);
  }
}

}  // namespace
}  // namespace probe_test
