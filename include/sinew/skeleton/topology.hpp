#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/skeleton/features.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew {

struct TopologyOptions {
  /// Primitives nearer than this are joined. The default is 1e-5 of the skeleton's diameter, but
  /// at most a hundredth of its least kernel width or radius. It is never taken below the rounding
  /// error of the coordinates.
  std::optional<double> weld_tolerance;
};

namespace detail::nerve {

struct Tolerances {
  double weld = 0;
  double chord = 0;  ///< How closely the pieces follow a curved primitive.
};

/// `thinnest` is the least kernel width or radius.
Tolerances choose_tolerances(const std::vector<Piece>& outline, double thinnest,
                             const TopologyOptions& options);

/// `pieces_within` cuts the skeleton to a tolerance.
SkeletonTopology topology_of(const std::function<std::vector<Piece>(double)>& pieces_within,
                             double thinnest, const TopologyOptions& options);

}  // namespace detail::nerve

/// The parts, loops and voids of the union of the primitives, as a point set.
///
/// Primitives that touch, cross or overlap within the weld tolerance are joined. Paths and shells
/// follow the skeleton to within a few tolerances, and a gap, loop or void of about that size may
/// count as open or as closed. Where primitives coincide, a loop or void names only one of them.
/// Throws InputError if the tolerance is negative or not finite.
template <Primitive... Shapes>
SkeletonTopology skeleton_topology(const BasicSkeleton<Shapes...>& skeleton,
                                   const TopologyOptions& options = {}) {
  double thinnest = infinity;
  for (const auto& element : skeleton) {
    const Radii& radii = element.style.radius;
    thinnest = std::min(thinnest, radii.empty() ? 1 / element.style.s
                                                : *std::min_element(radii.begin(), radii.end()));
  }
  return detail::nerve::topology_of([&](double tolerance) { return pieces(skeleton, tolerance); },
                                    thinnest, options);
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/skeleton/detail/topology.ipp"
#endif
