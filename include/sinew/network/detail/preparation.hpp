#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/mesh/detail/angles/validate.hpp"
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
  require_between("the least share with move", options.least_share_with_move, 1e-4, 1);
  validate(options.shape);
  require_positive("the largest harm", options.max_harm);
  require_between("the triangle budget", static_cast<double>(options.triangle_budget), 1, 1e9);
  if (options.min_radius != 0) {
    require_positive("the minimum radius", options.min_radius);
  }
}

/// A point from which a network's places are short: its middle along each axis on which it lies far
/// from 0. Subtracting that rounds nothing.
inline Vector3 own_origin(const Network& network) {
  Box box;
  for (const Network::Node& node : network.nodes) {
    box.extend(node.position);
  }
  Vector3 origin = Vector3::Zero();
  for (Eigen::Index axis = 0; axis < 3 && !box.isEmpty(); ++axis) {
    origin[axis] = std::abs(box.center()[axis]) > 2 * box.sizes()[axis] ? box.center()[axis] : 0;
  }
  return origin;
}

inline Network shifted(Network network, const Vector3& shift) {
  for (Network::Node& node : network.nodes) {
    node.position += shift;
  }
  return network;
}

/// A thinner strut would be lost in the rounding of its place: in the work, which is about
/// `origin`, or in the result.
inline void validate_corner(const Network& network, const Vector3& origin, std::size_t number,
                            double radius) {
  if (number >= network.nodes.size()) {
    throw InputError("there is no node at position " + std::to_string(number));
  }
  const Network::Node& node = network.nodes[number];
  require_place(node.position);
  const double least = std::max(
      {smallest_magnitude, 1e-9 * (node.position - origin).norm(), 1e-12 * node.position.norm()});
  if (!Range{least, largest_magnitude}.contains(radius)) {
    throw InputError("the radius at node " + std::to_string(node.id) + " is " + to_text(radius) +
                     "; expected " + to_text(least) + " to " + to_text(largest_magnitude));
  }
}

inline void validate(const Network& network) {
  if (network.nodes.empty()) {
    throw InputError("the network is empty; expected at least one node");
  }
  const Vector3 origin = own_origin(network);
  std::vector<bool> used(network.nodes.size());
  for (const Network::Link& link : network.links) {
    for (std::size_t k = 0; k < 2; ++k) {
      validate_corner(network, origin, link.nodes[k], link.radii[k]);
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
      validate_corner(network, origin, face.nodes[k], face.radii[k]);
      used[face.nodes[k]] = true;
    }
  }
  for (std::size_t k = 0; k < used.size(); ++k) {
    if (!used[k] || network.nodes[k].ball != 0) {
      validate_corner(network, origin, k, network.nodes[k].ball);
    }
  }
}

}  // namespace sinew::detail
