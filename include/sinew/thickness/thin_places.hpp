#pragma once

#include <concepts>
#include <span>
#include <vector>

#include "sinew/thickness/regions.hpp"

namespace sinew {

/// A Boundary that can be searched. `facets(spacing)` gives each of its solids as triangles, with
/// edges of about that length where it is curved.
template <class B>
concept FacetedBoundary = Boundary<B> && requires(const B& boundary, double spacing) {
  { boundary.facets(spacing) } -> std::same_as<std::vector<BoundaryFacets>>;
};

struct ThinPlaces {
  std::vector<ThinRegion> regions;  ///< The thinnest first.

  /// A place that is thinner by no more than this may be missed. On a mesh it is only the rounding
  /// of the file; else it is measured on the triangles that stand for the surface.
  double tolerance = 0;

  /// There are no regions: the monitor asked to stop, or nothing was searched.
  bool stopped = true;
};

namespace detail {

ThinPlaces thin_places(std::span<const BoundaryFacets> solids, double thickness,
                       const ThicknessOptions& options, const ExecutorView& executor);

}  // namespace detail

/// Searches all of a boundary for the places that are thinner than `thickness`. A place is thin if
/// the way along a face's inward normal ends that soon on a face or ridge that lies opposite, by
/// the options' `wall_angle`; or if a way from a concave edge or vertex does, and the ball about
/// that way lies in the solid. Throws InputError for an option that cannot be used.
///
/// A region's `thinnest` is then such a way, as the sphere that has it for a diameter.
template <FacetedBoundary B, Executor E = ThreadExecutor>
ThinPlaces thin_places(const B& boundary, double thickness, const ThicknessOptions& options = {},
                       const E& executor = {}) {
  return detail::thin_places(boundary.facets(detail::spacing_for(boundary.bounds(), options)),
                             thickness, options,
                             detail::ExecutorView(executor, options.monitor.stop));
}

/// Gives the vertices of a map that lie nearest to each wall and neck its sphere, so that the
/// colours show it however small it is.
void mark_places(ThicknessMap& map, std::span<const ThinRegion> regions);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/thickness/detail/thin_places.ipp"
#endif
