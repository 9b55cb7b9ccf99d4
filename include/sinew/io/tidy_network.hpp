#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sinew/io/detail/network/corners.hpp"
#include "sinew/io/detail/network/flat_faces.hpp"
#include "sinew/io/detail/network/tidier.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/network_file.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew {

struct TidyOptions {
  /// Whether nodes at one place become one even if no link joins them.
  bool weld = true;
  /// Nodes to keep even if they have no ball and nothing uses them, as positions in `nodes`.
  std::vector<std::size_t> points = {};
};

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

/// Leaves no link of zero length, no face without area, no link or face twice and no unused node,
/// and returns a warning for each kind of change. A node is used if it has a link, a face or a
/// ball, or if the network is nothing but nodes. What remains keeps its order.
///
/// Two nodes are at one place if they are within 1e-7 of the network's diameter, and within a
/// thousandth of the radii and of the longest link at each. It takes O(n log n) time.
///
/// Throws InputError for a node that does not exist, a negative radius or a number that is not
/// finite.
inline std::vector<std::string> tidy(Network& network, const TidyOptions& options = {}) {
  detail::check_network_values(network, options);
  detail::NodeTidier nodes(network, options.points);
  const std::size_t listed_links = network.links.size();

  std::size_t unused = nodes.drop_unused();
  nodes.contract();
  const std::size_t welded = options.weld ? nodes.weld() : 0;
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

namespace detail {

inline NetworkFile tidy_file(NetworkFile file, const TidyOptions& options = {}) {
  const Warnings changes = tidy(file.network, options);
  file.warnings.insert(file.warnings.end(), changes.begin(), changes.end());
  return file;
}

}  // namespace detail
}  // namespace sinew
