#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "sinew/thickness/map.hpp"

namespace sinew {

enum class PlaceKind : std::uint8_t {
  wall,    ///< Or a post.
  neck,    ///< At a groove, a hole or a concave edge: the solid soon widens to both sides.
  tip,     ///< Where a wedge runs out.
  detail,  ///< It stands less than twice its width above a thicker wall.
};

inline std::string_view to_string(PlaceKind kind) {
  return std::array{"wall", "neck", "tip", "detail"}.at(static_cast<std::size_t>(kind));
}

/// Whether a part could break there.
inline bool is_structural(PlaceKind kind) {
  return kind == PlaceKind::wall || kind == PlaceKind::neck;
}

/// A connected piece of thin wall.
struct ThinRegion {
  Thickness thinnest;
  double area = 0;                   ///< Of the boundary there, on both sides of the wall.
  std::vector<std::size_t> faces;    ///< Those that its spheres touch, in order.
  PlaceKind kind = PlaceKind::wall;  ///< Only `thin_places` tells the others.
};

/// None if the solid has no wall, as a tetrahedron has none.
std::optional<Thickness> thinnest_wall(const ThicknessMap& map);

/// The thickness that the largest share of the walls' area has, to within 2%.
std::optional<double> nominal_wall(const ThicknessMap& map);

/// The walls among a map's samples that are thinner than `thickness`, which is twice a radius; the
/// thinnest first. One that has just that thickness, to six digits, is not. `thin_places` misses
/// none between them.
std::vector<ThinRegion> thin_regions(const ThicknessMap& map, double thickness);

/// A connected place where the largest spheres are too wide.
struct ThickRegion {
  Thickness thickest;
  double area = 0;
  std::vector<std::size_t> faces;
};

namespace detail {

std::vector<ThickRegion> thick_regions(const BoundaryView& boundary, ThicknessMap map,
                                       double thickness, const ExecutorView& executor);

}  // namespace detail

/// Where a sphere that is wider than `thickness` fits; the thickest first. The widest spheres of
/// the boundary's map are moved until they can grow no more, so it is a sampling.
template <Boundary B, Executor E = ThreadExecutor>
std::vector<ThickRegion> thick_regions(const B& boundary, const ThicknessMap& map, double thickness,
                                       const E& executor = {}) {
  return detail::thick_regions(detail::BoundaryView(boundary), map, thickness,
                               detail::ExecutorView(executor));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/thickness/detail/regions.ipp"
#endif
