#include "sinew/field/detail/strut_field.hpp"

#include <doctest/doctest.h>

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "sinew/field/convolution_field.hpp"
#include "sinew/network/to_skeleton.hpp"
#include "support/enclosure_checks.hpp"
#include "support/networks.hpp"

namespace strut_field_test {
namespace {

using sinew::Ball;
using sinew::Network;
using sinew::Vector3;
using sinew::detail::StrutField;
using sinew::detail::struts_of;

/// With a taper so steep that the thick end's kernel holds the thin end's.
Network specimen(std::uint64_t seed) {
  Network network = support::random_tree(seed, 6);
  network.links.push_back({{0, support::add_node(network, {0.6, 0.3, 0})}, {1.5, 0.05}, 1.5});
  support::add_path(network, 0, {{0, -4, 1}}, 0.7);
  return network;
}

Vector3 near_a_link(const Network& network, support::Random& random) {
  const Network::Link& link = network.links[random.below(network.links.size())];
  const double share = random.uniform(0, 1);
  const sinew::detail::Strut strut = sinew::detail::strut_of(network, link);
  return strut.at(share) + random.in_ball(1.9 * strut.radius(share));
}

TEST_CASE("the field of struts is the integral that defines it, and the skeleton's") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Network network = specimen(seed);
    const double blend = seed < 3 ? 0.2 : 0.05;
    const StrutField field(struts_of(network), blend);
    const auto general =
        sinew::make_field(sinew::to_skeleton(network, sinew::Compact{}, blend), sinew::Compact{});
    support::Random random(seed);
    for (int trial = 0; trial < 40; ++trial) {
      const Vector3 at = near_a_link(network, random);
      const sinew::Jet jet = field.enclose(Ball{at, 0}).jet;
      const sinew::Jet other = general.jet(at);
      CHECK(std::abs(jet.value - support::network_field(network, blend, at)) <
            1e-4 * (1 + jet.value));
      CHECK(std::abs(jet.value - other.value) < 1e-10 * (1 + jet.value));
      CHECK((jet.gradient - other.gradient).norm() < 1e-9 * (1 + jet.gradient.norm()));
      CHECK((jet.hessian - other.hessian).norm() < 1e-8 * (1 + jet.hessian.norm()));
    }
  }
}

TEST_CASE("no sample of a field of struts leaves its bounds") {
  for (std::uint64_t seed = 0; seed < 6; ++seed) {
    const Network network = specimen(seed);
    const StrutField field(struts_of(network), 0.2);
    support::Random random(seed);
    for (int trial = 0; trial < 300; ++trial) {
      const Vector3 at = near_a_link(network, random);
      support::check_enclosure(field, {at, random.log_uniform(1e-3, 3)}, random);
    }
  }
}

TEST_CASE("the constants that bound the compact kernel's third derivative hold") {
  // Along a unit vector on which v has the part a, the derivative is 72 p a - 48 a³.
  const auto third = [](double r) {
    const double p = 1 - r * r;
    const double best = std::min(r, std::sqrt(p / 2));
    return std::max(72 * p * best - 48 * best * best * best, 48 * r * r * r - 72 * p * r);
  };
  constexpr int steps = 400;
  for (int row = 0; row < steps; ++row) {
    const double d = static_cast<double>(row) / steps;
    const double step = std::sqrt(1 - d * d) / steps;
    double whole = 0;
    double excess = 0;
    for (int k = 0; k < steps; ++k) {
      const double bound = third(std::hypot(d, (k + 0.5) * step));
      whole += 2 * step * bound;
      excess += 2 * step * std::max(bound - 21.5, 0.0);
    }
    CHECK(third(d) <= (d <= 0.89 ? 21.5 : 48));
    CHECK(whole <= 36.5 - 9 * std::clamp((d - 0.41) / 0.21, 0.0, 1.0));
    CHECK(excess <= 11);
  }
}

}  // namespace
}  // namespace strut_field_test
