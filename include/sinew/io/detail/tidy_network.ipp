#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/network/corners.hpp"
#include "sinew/io/detail/network/flat_faces.hpp"
#include "sinew/io/detail/network/tidier.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/tidy_network.hpp"

namespace sinew {

namespace detail {

inline void check_network_values(const Network& network, const TidyOptions& options) {
  for (const Network::Node& node : network.nodes) {
    for (const double coordinate : node.position) {
      checked_coordinate(coordinate);
    }
    checked_radius(node.ball);
  }
  for_each_corner(network, [&](std::size_t node, double radius) {
    checked_vertex(static_cast<double>(node), network.nodes.size());
    checked_radius(radius);
  });
  for (const std::size_t point : options.points) {
    checked_vertex(static_cast<double>(point), network.nodes.size());
  }
}

}  // namespace detail

SINEW_INLINE std::vector<std::string> tidy(Network& network, const TidyOptions& options) {
  detail::check_network_values(network, options);
  detail::NodeTidier nodes(network, options.points);
  const std::size_t listed_links = network.links.size();

  std::size_t unused = nodes.drop_unused();
  nodes.contract();
  const std::size_t welded = options.weld || options.weld_points ? nodes.weld(options.weld) : 0;
  if (welded > 0) {
    nodes.contract();
  }
  const std::size_t contracted = listed_links - network.links.size();
  const std::size_t flat = detail::FlatFaceRemover(network).run();
  unused += nodes.drop_unused();
  nodes.pass_on_radii();

  std::vector<std::string> warnings;
  detail::warn_count(warnings, "dropped", unused, "node", "that no link or face uses");
  detail::warn_count(warnings, "contracted", contracted, "link", "of zero length");
  detail::warn_count(warnings, "welded", welded, "node", "to another at the same place");
  detail::warn_count(warnings, "dropped", flat, "face", "with no area");
  detail::warn_count(warnings, "dropped", detail::drop_repeated_parts(network.links),
                     "duplicate link");
  detail::warn_count(warnings, "dropped", detail::drop_repeated_parts(network.faces),
                     "duplicate face");
  return warnings;
}

}  // namespace sinew
