#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sinew/io/network_file.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew {

struct TidyOptions {
  /// Whether nodes at one place become one even if no link joins them.
  bool weld = true;
  /// Nodes to keep even if they have no ball and nothing uses them, as positions in `nodes`.
  std::vector<std::size_t> points = {};
  /// Without `weld`: whether each of those still becomes one with a node of another piece.
  bool weld_points = false;
};

/// Leaves no link of zero length, no face without area, no link or face twice and no unused node,
/// and returns a warning for each kind of change. A node is used if it has a link, a face or a
/// ball, or if the network is nothing but nodes. What remains keeps its order.
///
/// Two nodes are at one place if they are within 1e-7 of the network's diameter, and within a
/// thousandth of the radii and of the longest link at each. It takes O(n log n) time.
///
/// Throws InputError for a node that does not exist, a negative radius or a number that is not
/// finite.
std::vector<std::string> tidy(Network& network, const TidyOptions& options = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/tidy_network.ipp"
#endif
