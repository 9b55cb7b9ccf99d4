#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/thickness/map.hpp"

namespace sinew {

/// A connected piece of thin wall.
struct ThinRegion {
  Thickness thinnest;
  double area = 0;                 ///< Of the boundary there, on both sides of the wall.
  std::vector<std::size_t> faces;  ///< Those that its spheres touch, in order.
};

/// None if the solid has no wall, as a tetrahedron has none.
std::optional<Thickness> thinnest_wall(const ThicknessMap& map);

/// The walls that are thinner than `thickness`, which is twice a radius; the thinnest first. One
/// that has just that thickness, to six digits, is not.
std::vector<ThinRegion> thin_regions(const ThicknessMap& map, double thickness);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/thickness/detail/regions.ipp"
#endif
