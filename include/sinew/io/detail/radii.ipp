#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/detail/text.hpp"
#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/corners.hpp"
#include "sinew/io/detail/network/interpolation.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/radii.hpp"

namespace sinew {

namespace detail {

/// Replaces each radius of a link, a face, a ball or a lone node by `rule(node, radius)`. Returns
/// at how many nodes that changed something.
template <std::invocable<std::size_t, double> Rule>
std::size_t replace_network_radii(Network& network, const Rule& rule) {
  std::vector<bool> changed(network.nodes.size());
  const auto replace = [&](std::size_t node, double& radius) {
    const double replacement = rule(node, radius);
    changed[node] = changed[node] || replacement != radius;
    radius = replacement;
  };
  const std::vector<bool> joined = joined_nodes(network);
  for (std::size_t node = 0; node < network.nodes.size(); ++node) {
    if (network.nodes[node].ball > 0 || !joined[node]) {
      replace(node, network.nodes[node].ball);
    }
  }
  for_each_corner(network, replace);
  return static_cast<std::size_t>(std::count(changed.begin(), changed.end(), true));
}

/// The median of the known radii at nodes. Balls count only if there is nothing else.
inline double median_known_radius(const Network& network, std::vector<double> radii) {
  std::erase(radii, 0.0);
  if (radii.empty()) {
    for (const Network::Node& node : network.nodes) {
      radii.push_back(node.ball);
    }
    std::erase(radii, 0.0);
  }
  if (radii.empty()) {
    throw InputError("no radii are given; expected a radius for the whole skeleton (--radius)");
  }
  const auto middle = radii.begin() + std::ssize(radii) / 2;
  std::nth_element(radii.begin(), middle, radii.end());
  return *middle;
}

/// At how many nodes an unknown radius was filled in.
struct FilledRadii {
  std::size_t interpolated = 0;
  std::size_t guessed = 0;
  double median = 0;  ///< Which the last took.
};

inline void interpolate_radii(Network& network, FilledRadii& filled) {
  const std::vector<double> known = thickest_at_nodes(network);
  filled.median = filled.guessed > 0 ? filled.median : median_known_radius(network, known);
  const RadiusInterpolator along_links(network, known);
  filled.interpolated += replace_network_radii(network, [&](std::size_t node, double own) {
    return own > 0 ? own : along_links.radius(node);
  });
  filled.guessed += replace_network_radii(
      network, [&](std::size_t /*node*/, double own) { return own > 0 ? own : filled.median; });
}

/// A soma says nothing about its branches, so those are completed without it.
inline void fill_unknown_radii(Network& network, Warnings& warnings) {
  const auto is_soma = [&](std::size_t node) {
    return network.nodes[node].type == Network::soma_type;
  };
  const auto is_branch = [&](const Network::Link& link) {
    return !is_soma(link.nodes[0]) || !is_soma(link.nodes[1]);
  };
  FilledRadii filled;
  Network branches{network.nodes, {}, network.faces};
  std::ranges::copy_if(network.links, std::back_inserter(branches.links), is_branch);
  const auto is_unknown = [](const Network::Link& link) {
    return link.radii[0] == 0 || link.radii[1] == 0;
  };
  if (std::ranges::count(network.nodes, Network::soma_type, &Network::Node::type) > 0 &&
      std::ranges::any_of(branches.links, is_unknown)) {
    if (std::ranges::max(thickest_at_nodes(branches)) == 0) {
      throw InputError(
          "no branch has a radius, and a soma's says nothing of theirs; expected --min-radius, or "
          "--radius for the soma too");
    }
    for (Network::Node& node : branches.nodes) {
      node.ball = 1;  // So that none counts as a lone node with no radius.
    }
    interpolate_radii(branches, filled);
    auto done = branches.links.begin();
    for (Network::Link& link : network.links) {
      link = is_branch(link) ? *done++ : link;
    }
  }
  interpolate_radii(network, filled);
  warn_count(warnings, "interpolated the zero radius at", filled.interpolated, "node",
             "along the links (--min-radius sets it instead)");
  warn_count(warnings, "took the median radius, " + to_text(filled.median) + ", at", filled.guessed,
             "node", "in parts that have no radius (--min-radius sets it instead)");
}

}  // namespace detail

SINEW_INLINE std::vector<std::string> complete_radii(Network& network,
                                                     const RadiusOptions& options) {
  std::vector<std::string> warnings;
  if (options.radius) {
    const double radius = *options.radius;
    detail::require_positive("the radius", radius);
    const std::size_t count = detail::replace_network_radii(
        network, [&](std::size_t /*node*/, double /*own*/) { return radius; });
    detail::warn_count(warnings, "set the radius at", count, "node",
                       "to " + detail::to_text(radius));
  }
  if (options.min_radius) {
    const double least = *options.min_radius;
    detail::require_positive("the minimum radius", least);
    const std::size_t count = detail::replace_network_radii(
        network, [&](std::size_t /*node*/, double own) { return std::max(own, least); });
    detail::warn_count(warnings, "raised the radius at", count, "node",
                       "to " + detail::to_text(least));
  }
  if (!options.radius && !options.min_radius) {
    detail::fill_unknown_radii(network, warnings);
  }
  return warnings;
}

}  // namespace sinew
