#pragma once

#include <optional>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/thickness/boundary.hpp"
#include "sinew/thickness/detail/boundary_view.hpp"

namespace sinew {

/// A maximal sphere, and whether it measures a wall.
struct Thickness : MaximalSphere {
  /// Between the contacts, seen from the centre, in degrees: 180 between parallel faces, and 90
  /// beside a square edge. In a round rod, where the sphere all but touches the far side too, it is
  /// the angle to that.
  double angle = 0;

  bool is_wall = false;  ///< Otherwise a convex edge or a rounding limits it.

  [[nodiscard]] double thickness() const { return 2 * radius; }
};

struct ThicknessOptions {
  /// About the longest edge of a map; by default a hundredth of the diagonal of the box.
  std::optional<double> spacing{};

  /// The least angle between contacts that makes a wall. So a wedge is one if it is sharper than
  /// 180 degrees less this.
  double wall_angle = 140;

  Monitor monitor{};
};

struct ThicknessMap {
  Mesh mesh;
  std::vector<Thickness> spheres;  ///< One for each vertex, taken within a spacing of it.
  double spacing = 0;
  bool stopped = true;  ///< It is empty: the monitor asked to stop, or nothing was measured yet.
  double thinnest = infinity;  ///< Of the walls and necks that `mark_places` has put on it.
};

namespace detail {

inline double spacing_for(const Box& bounds, const ThicknessOptions& options) {
  return options.spacing.value_or(bounds.diagonal().norm() / 100);
}

Thickness thickness_at(const BoundaryView& boundary, const Vector3& point,
                       const ThicknessOptions& options);

ThicknessMap thickness_map(const BoundaryView& boundary, const ThicknessOptions& options,
                           const ExecutorView& executor);

}  // namespace detail

/// The maximal sphere at the point of a boundary that is nearest to a given one, after Brujic,
/// Ristic, Lambourne and Djuric, "Direct computation of skeleton points for 3D CAD models".
template <Boundary B>
Thickness thickness_at(const B& boundary, const Vector3& point,
                       const ThicknessOptions& options = {}) {
  return detail::thickness_at(detail::BoundaryView(boundary), point, options);
}

/// The same all over a boundary. The 256 thinnest local minima are then followed between the
/// vertices. It is a sampling, not a proof.
template <Boundary B, Executor E = ThreadExecutor>
ThicknessMap thickness_map(const B& boundary, const ThicknessOptions& options = {},
                           const E& executor = {}) {
  return detail::thickness_map(detail::BoundaryView(boundary), options,
                               detail::ExecutorView(executor, options.monitor.stop));
}

/// The map's mesh with each vertex moved to its sphere's centre. It covers the medial surface
/// twice, once from each side.
Mesh medial_surface(const ThicknessMap& map);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/thickness/detail/map.ipp"
#endif
