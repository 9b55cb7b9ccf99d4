#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/thickness/regions.hpp"

namespace sinew {

namespace detail {

/// Unites thin vertices whose centres lie in touching cells of a grid. That joins the two sides of
/// a wall, and the faces along one side.
inline void unite_by_centres(const ThicknessMap& map, const std::vector<bool>& is_thin,
                             DisjointSets& sets) {
  std::map<std::array<double, 3>, std::size_t> cells;
  for (std::size_t k = 0; k < is_thin.size(); ++k) {
    if (is_thin[k]) {
      const Vector3 cell = (map.spheres[k].centre - map.mesh.vertices[0]) * (2 / map.spacing);
      const std::array key = {std::floor(cell.x()), std::floor(cell.y()), std::floor(cell.z())};
      sets.unite(k, cells.try_emplace(key, k).first->second);
    }
  }
  for (const auto& [key, vertex] : cells) {
    for (const double x : {0.0, 1.0}) {
      for (const double y : {-1.0, 0.0, 1.0}) {
        const auto end = cells.upper_bound({key[0] + x, key[1] + y, key[2] + 1});
        for (auto other = cells.lower_bound({key[0] + x, key[1] + y, key[2] - 1}); other != end;
             ++other) {
          sets.unite(vertex, other->second);
        }
      }
    }
  }
}

}  // namespace detail

SINEW_INLINE std::optional<Thickness> thinnest_wall(const ThicknessMap& map) {
  std::optional<Thickness> best;
  for (const Thickness& sphere : map.spheres) {
    if (sphere.is_wall && (!best || sphere.radius < best->radius)) {
      best = sphere;
    }
  }
  return best;
}

SINEW_INLINE std::vector<ThinRegion> thin_regions(const ThicknessMap& map, double thickness) {
  detail::require_positive("the least thickness", thickness);
  std::vector<bool> is_thin;
  is_thin.reserve(map.spheres.size());
  for (const Thickness& sphere : map.spheres) {
    is_thin.push_back(sphere.is_wall && sphere.thickness() < (1 - 1e-6) * thickness);
  }
  detail::DisjointSets sets(is_thin.size());
  for (const auto& corners : map.mesh.triangles) {
    for (std::size_t k = 0; k < 3; ++k) {
      if (is_thin[corners[k]] && is_thin[corners[(k + 1) % 3]]) {
        sets.unite(corners[k], corners[(k + 1) % 3]);
      }
    }
  }
  detail::unite_by_centres(map, is_thin, sets);

  const std::vector<double> areas = detail::vertex_areas(map.mesh);
  std::map<std::size_t, ThinRegion> by_first;
  for (std::size_t k = 0; k < is_thin.size(); ++k) {
    if (is_thin[k]) {
      const Thickness& sphere = map.spheres[k];
      ThinRegion& region =
          by_first.try_emplace(sets.find(k), ThinRegion{sphere, 0, {}}).first->second;
      region.thinnest = sphere.radius < region.thinnest.radius ? sphere : region.thinnest;
      region.area += areas[k];
      region.faces.insert(region.faces.end(), {sphere.first.face, sphere.second.face});
    }
  }
  std::vector<ThinRegion> regions;
  for (auto& [first, region] : by_first) {
    std::ranges::sort(region.faces);
    region.faces.erase(std::unique(region.faces.begin(), region.faces.end()), region.faces.end());
    regions.push_back(std::move(region));
  }
  std::ranges::stable_sort(regions, {},
                           [](const ThinRegion& region) { return region.thinnest.radius; });
  return regions;
}

}  // namespace sinew
