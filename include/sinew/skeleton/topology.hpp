#pragma once

#include <optional>

#include "sinew/skeleton/features.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew {

struct TopologyOptions {
  /// Primitives nearer than this are joined. The default is 1e-5 of the skeleton's diameter.
  std::optional<double> weld_tolerance;
};

/// The parts, loops and voids of the union of the primitives. Only the interface so far.
template <Primitive... Shapes>
SkeletonTopology skeleton_topology(const BasicSkeleton<Shapes...>& /*skeleton*/,
                                   const TopologyOptions& /*options*/ = {}) {
  return {};
}

}  // namespace sinew
