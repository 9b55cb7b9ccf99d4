#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/thickness/map.hpp"

namespace sinew {

namespace detail {

SINEW_INLINE std::vector<std::size_t> narrowest_vertices(const ThicknessMap& map,
                                                         std::size_t most) {
  std::vector<bool> is_beaten(map.spheres.size());
  for (const auto& corners : map.mesh.triangles) {
    for (std::size_t k = 0; k < 3; ++k) {
      const Thickness& other = map.spheres[corners[(k + 1) % 3]];
      if (other.is_wall && other.radius < map.spheres[corners[k]].radius) {
        is_beaten[corners[k]] = true;
      }
    }
  }
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < is_beaten.size(); ++k) {
    if (!is_beaten[k] && map.spheres[k].is_wall && map.spheres[k].angle < 179.999) {
      found.push_back(k);
    }
  }
  std::ranges::stable_sort(found, {}, [&](std::size_t k) { return map.spheres[k].radius; });
  found.resize(std::min(found.size(), most));
  return found;
}

SINEW_INLINE void require_wall_angle(double angle) {
  const bool is_in_range = angle > 0 && angle <= 180;
  if (!is_in_range) {
    throw InputError("the wall angle is " + to_text(angle) + "; expected 0 to 180 degrees");
  }
}

}  // namespace detail

SINEW_INLINE Mesh medial_surface(const ThicknessMap& map) {
  Mesh medial{{}, {}, map.mesh.triangles};
  for (const Thickness& sphere : map.spheres) {
    medial.vertices.push_back(sphere.centre);
  }
  return medial;
}

}  // namespace sinew
