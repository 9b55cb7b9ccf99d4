#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <utility>

#include "../../tests/support/random.hpp"
#include "sinew/skeleton/network.hpp"

namespace bench {

/// Grows a tree like a neuron's. A branch has about 20 segments of about 4 radii, and then forks in
/// two. At every size the radius falls from 10 at the root to 1 at the tips. Branches lean away
/// from the root, so a larger tree is no more crowded.
class NeuronGrower {
 public:
  NeuronGrower(std::size_t segments, std::uint64_t seed)
      : random_(seed), whole_{segments, 1 + segments / 40} {}

  sinew::Network grow() && {
    network_.nodes.emplace_back();
    grow({0, sinew::Vector3::UnitZ(), root_radius}, whole_);
    return std::move(network_);
  }

 private:
  static constexpr double root_radius = 10;
  static constexpr double degree = std::numbers::pi / 180;

  /// Where growth goes on from.
  struct Bud {
    std::size_t node = 0;
    sinew::Vector3 heading;
    double radius = 0;
  };

  /// The size of a subtree.
  struct Quota {
    std::size_t segments = 0;
    std::size_t tips = 0;

    [[nodiscard]] double branches() const { return 2 * static_cast<double>(tips) - 1; }
  };

  static std::size_t share_of(std::size_t count, double share) {
    return static_cast<std::size_t>(std::lround(share * static_cast<double>(count)));
  }

  void grow(Bud bud, const Quota& quota) {
    if (quota.tips == 1) {
      extend(bud, quota.segments, 1);
      return;
    }
    const std::size_t own = share_of(quota.segments, random_.uniform(0.6, 1.4) / quota.branches());
    extend(bud, own, radius_for(quota.tips));
    const auto [left, right] = divide({quota.segments - own, quota.tips});
    const sinew::Vector3 side = aside(bud.heading);
    grow({bud.node, turned(bud.heading, side, 35 * degree), bud.radius}, left);
    grow({bud.node, turned(bud.heading, side, -35 * degree), bud.radius}, right);
  }

  std::pair<Quota, Quota> divide(const Quota& quota) {
    Quota left{.tips = share_of(quota.tips, random_.uniform(0.4, 0.6))};
    left.segments = share_of(quota.segments, left.branches() / (quota.branches() - 1));
    return {left, {quota.segments - left.segments, quota.tips - left.tips}};
  }

  /// A power of the number of tips that a branch feeds.
  [[nodiscard]] double radius_for(std::size_t tips) const {
    return std::pow(root_radius, std::log(tips) / std::log(whole_.tips));
  }

  void extend(Bud& bud, std::size_t segments, double last_radius) {
    const double taper = std::pow(last_radius / bud.radius, 1 / static_cast<double>(segments));
    for (std::size_t k = 0; k < segments; ++k) {
      const double length = random_.uniform(3, 5) * bud.radius;
      const sinew::Vector3 end = network_.nodes[bud.node].position + length * bud.heading;
      const std::size_t node = network_.nodes.size();
      network_.nodes.push_back({.position = end, .id = static_cast<std::int64_t>(node)});
      network_.links.push_back({{bud.node, node}, {bud.radius, taper * bud.radius}});
      bud = {node, wander(bud.heading, end.normalized()), taper * bud.radius};
    }
  }

  /// Turns by up to 22° at random, and by up to 3° outwards.
  sinew::Vector3 wander(const sinew::Vector3& heading, const sinew::Vector3& outward) {
    const sinew::Vector3 side = aside(heading);
    return (turned(heading, side, random_.uniform(0, 22 * degree)) + 0.05 * outward).normalized();
  }

  sinew::Vector3 aside(const sinew::Vector3& heading) {
    return heading.cross(random_.direction()).normalized();
  }

  static sinew::Vector3 turned(const sinew::Vector3& heading, const sinew::Vector3& side,
                               double angle) {
    return std::cos(angle) * heading + std::sin(angle) * side;
  }

  support::Random random_;
  Quota whole_;
  sinew::Network network_;
};

inline sinew::Network neuron(std::size_t segments, std::uint64_t seed = 1) {
  return NeuronGrower(segments, seed).grow();
}

/// A tree as a tracing from an electron microscope gives it: a node about every radius, each astray
/// by up to half of one, and radii that vary by a quarter from node to node.
inline sinew::Network traced(const sinew::Network& tree, std::uint64_t seed = 1) {
  support::Random random(seed);
  sinew::Network result{tree.nodes, {}, {}};
  for (const sinew::Network::Link& link : tree.links) {
    const int count = 1 + static_cast<int>(tree.length(link) / (1.2 * link.radii[0]));
    sinew::Network::Link last{{0, link.nodes[0]}, {0, link.radii[0]}};
    for (int k = 1; k < count; ++k) {
      const double share = static_cast<double>(k) / count;
      const double radius = std::lerp(link.radii[0], link.radii[1], share);
      const sinew::Vector3 place = (1 - share) * tree.end(link, 0) + share * tree.end(link, 1);
      last = result.links.emplace_back(
          sinew::Network::Link{{last.nodes[1], result.nodes.size()},
                               {last.radii[1], radius * random.log_uniform(0.8, 1.25)}});
      result.nodes.push_back({place + random.in_ball(radius / 2)});
    }
    result.links.push_back({{last.nodes[1], link.nodes[1]}, {last.radii[1], link.radii[1]}});
  }
  return result;
}

}  // namespace bench
