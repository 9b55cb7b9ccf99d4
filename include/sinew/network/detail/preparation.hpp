#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/field/detail/strut_field.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/skeleton/primitives.hpp"

namespace sinew::detail {

inline void validate(const SkinOptions& options) {
  validate(Style{.radius = 1, .blend = options.blend}, 1);
  require_positive("the threshold", options.threshold);
  require_positive("the tolerance", options.tolerance.value_or(1));
  require_positive("the tolerance's share", options.tolerance_share);
  require_between("the least share for contacts", options.least_share_for_contacts, 1e-4, 1);
  require_between("the least share for loops", options.least_share_for_loops.value_or(1), 1e-4, 1);
  require_between("the least share for twigs", options.least_share_for_twigs, 1e-4, 1);
  require_between("the triangle budget", static_cast<double>(options.triangle_budget), 1, 1e9);
  if (options.min_radius != 0) {
    require_positive("the minimum radius", options.min_radius);
  }
}

/// A thinner strut would be lost in the rounding of its place.
inline void validate_corner(const Network& network, std::size_t number, double radius) {
  if (number >= network.nodes.size()) {
    throw InputError("there is no node at position " + std::to_string(number));
  }
  const Network::Node& node = network.nodes[number];
  require_place(node.position);
  const double least = std::max(smallest_magnitude, 1e-9 * node.position.norm());
  if (!Range{least, largest_magnitude}.contains(radius)) {
    throw InputError("the radius at node " + std::to_string(node.id) + " is " + to_text(radius) +
                     "; expected " + to_text(least) + " to " + to_text(largest_magnitude));
  }
}

inline void validate(const Network& network) {
  if (network.nodes.empty()) {
    throw InputError("the network is empty; expected at least one node");
  }
  std::vector<bool> used(network.nodes.size());
  for (const Network::Link& link : network.links) {
    for (std::size_t k = 0; k < 2; ++k) {
      validate_corner(network, link.nodes[k], link.radii[k]);
      used[link.nodes[k]] = true;
    }
    require_between("a link's boost", link.boost, 1e-15, 1e15);
    if (!(network.length(link) > 0)) {
      throw InputError("a link at node " + std::to_string(network.nodes[link.nodes[0]].id) +
                       " has no length; expected a tidy network");
    }
  }
  for (const Network::Face& face : network.faces) {
    for (std::size_t k = 0; k < 3; ++k) {
      validate_corner(network, face.nodes[k], face.radii[k]);
      used[face.nodes[k]] = true;
    }
  }
  for (std::size_t k = 0; k < used.size(); ++k) {
    if (!used[k] || network.nodes[k].ball != 0) {
      validate_corner(network, k, network.nodes[k].ball);
    }
  }
}

/// Puts a ball at each node whose links are too short to bring the surface near its radius: one at
/// which the field is less than half of what it is at the free end of a long link.
inline Network with_balls_at_short_links(Network network, double blend) {
  if (network.links.empty()) {
    return network;
  }
  const StrutField field(struts_of(network), blend);
  const double at_free_end = 0.5 / std::pow(blend, 3.5 / 3);
  std::vector<double> radii(network.nodes.size());
  for (const Network::Link& link : network.links) {
    for (std::size_t k = 0; k < 2; ++k) {
      radii[link.nodes[k]] = std::max(radii[link.nodes[k]], link.radii[k]);
    }
  }
  for (std::size_t k = 0; k < radii.size(); ++k) {
    Network::Node& node = network.nodes[k];
    if (field.enclose(Ball{node.position, 0}).jet.value < at_free_end / 2) {
      node.ball = std::max(node.ball, radii[k]);
    }
  }
  return network;
}

}  // namespace sinew::detail
