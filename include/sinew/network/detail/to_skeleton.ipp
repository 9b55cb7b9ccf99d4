#pragma once

#include <cstddef>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/radius_rule.hpp"
#include "sinew/network/to_skeleton.hpp"

namespace sinew::detail {

SINEW_INLINE Skeleton to_skeleton(const Network& network, const KernelTable& kernel, double blend) {
  validate(Style{.radius = 1, .blend = blend}, 1);
  const RadiusRule rule(kernel, blend);
  Skeleton skeleton;
  const auto add = [&](const Primitive auto& shape, const Radii& radii, double boost) {
    skeleton.add(shape, {.radius = radii.tapered() ? radii : Radii(radii.front()),
                         .boost = boost * flat_boost(rule, shape, radii),
                         .blend = blend});
  };
  const auto at = [&](std::size_t node) { return network.nodes.at(node).position; };
  for (const Network::Link& link : network.links) {
    add(Segment{at(link.nodes[0]), at(link.nodes[1])}, {link.radii[0], link.radii[1]}, link.boost);
  }
  for (const Network::Face& face : network.faces) {
    add(Triangle{at(face.nodes[0]), at(face.nodes[1]), at(face.nodes[2])},
        {face.radii[0], face.radii[1], face.radii[2]}, 1);
  }
  for (const Network::Node& node : network.nodes) {
    if (node.ball > 0) {
      add(Point{node.position}, node.ball, 1);
    }
  }
  return skeleton;
}

}  // namespace sinew::detail
