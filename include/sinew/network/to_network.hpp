#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/skeleton/network.hpp"
#include "sinew/skeleton/topology.hpp"

namespace sinew {

/// A skeleton of points and segments, with a node wherever two of them meet.
struct LinkedSkeleton {
  /// A primitive without a radius has its kernel's width. Nodes are named by a primitive at them.
  Network network;
  std::vector<std::size_t> primitives;  ///< For each link, the one that it is part of.

  /// If the network has the skeleton's field under the compact kernel, the blend at which it does.
  std::optional<double> blend;
};

/// The network of a skeleton, if that has only points and segments, with no stretch, no two of
/// which lie along each other. Primitives within the weld tolerance are joined, which by default is
/// a millionth of the thinnest radius.
std::optional<LinkedSkeleton> to_network(const Skeleton& skeleton,
                                         const TopologyOptions& options = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/network/detail/to_network.ipp"
#endif
