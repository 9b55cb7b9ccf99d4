#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/geometry/detail/spread.hpp"
#include "sinew/thickness/detail/angles.hpp"
#include "sinew/thickness/detail/places/cell_groups.hpp"
#include "sinew/thickness/regions.hpp"

namespace sinew {

namespace detail {

/// Joins the chosen vertices along the mesh, and where their centres lie within about `near`. That
/// joins the two sides of a wall. Each region has the sphere that `sign` times the radius puts
/// first, and they come in that order.
inline std::vector<ThinRegion> regions_among(const ThicknessMap& map,
                                             const std::vector<bool>& is_chosen, double near,
                                             double sign) {
  DisjointSets sets(is_chosen.size());
  for (const auto& corners : map.mesh.triangles) {
    for (std::size_t k = 0; k < 3; ++k) {
      if (is_chosen[corners[k]] && is_chosen[corners[(k + 1) % 3]]) {
        sets.unite(corners[k], corners[(k + 1) % 3]);
      }
    }
  }
  CellGroups cells(bounds_of_triangles(map.mesh).min(), near / 2);
  for (std::size_t k = 0; k < is_chosen.size(); ++k) {
    if (is_chosen[k]) {
      cells.add(k, map.spheres[k].centre);
    }
  }
  std::move(cells).unite(sets);

  const auto rank = [&](const ThinRegion& region) { return sign * region.thinnest.radius; };
  const std::vector<double> areas = vertex_areas(map.mesh);
  std::map<std::size_t, ThinRegion> by_first;
  for (std::size_t k = 0; k < is_chosen.size(); ++k) {
    if (is_chosen[k]) {
      const Thickness& sphere = map.spheres[k];
      ThinRegion& region =
          by_first.try_emplace(sets.find(k), ThinRegion{sphere, 0, {}}).first->second;
      region.thinnest = sign * sphere.radius < rank(region) ? sphere : region.thinnest;
      region.area += areas[k];
      region.faces.insert(region.faces.end(), {sphere.first.face, sphere.second.face});
    }
  }
  std::vector<ThinRegion> regions;
  for (auto& [first, region] : by_first) {
    sort_unique(region.faces);
    regions.push_back(std::move(region));
  }
  std::ranges::stable_sort(regions, {}, rank);
  return regions;
}

/// Climbs the distance from the boundary, whose ridges leave few ways up, by trying many.
inline Thickness widened(const BoundaryView& boundary, Thickness sphere, double step) {
  BoundaryPoint contact = boundary.nearest(sphere.centre);
  sphere.radius = (contact.position - sphere.centre).norm();
  step = std::min(step, sphere.radius / 2);
  for (std::size_t trial = 0, misses = 0; trial < 1000 && step > 2e-4 * sphere.radius; ++trial) {
    Vector3 way = (2 * spread_point(trial) - Vector3::Ones()).normalized();
    way *= way.dot(contact.position - sphere.centre) > 0 ? -1 : 1;
    const BoundaryPoint near = boundary.nearest(sphere.centre + step * way);
    if (const double radius = (near.position - sphere.centre - step * way).norm();
        radius > (1 + 1e-9) * sphere.radius) {
      sphere.centre += step * way;
      sphere.radius = radius;
      contact = near;
      misses = 0;
    } else if (++misses % 20 == 0) {
      step /= 3;
    }
  }
  sphere.first = contact;
  sphere.second = boundary.nearest(sphere.centre + 0.01 * (sphere.centre - contact.position));
  sphere.angle =
      degrees_between(contact.position - sphere.centre, sphere.second.position - sphere.centre);
  return sphere;
}

SINEW_INLINE std::vector<ThickRegion> thick_regions(const BoundaryView& boundary, ThicknessMap map,
                                                    double thickness,
                                                    const ExecutorView& executor) {
  constexpr std::size_t most_seeds = 256;
  require_positive("the largest thickness", thickness);
  std::vector<double> keys;
  keys.reserve(map.spheres.size());
  for (const Thickness& sphere : map.spheres) {
    keys.push_back(sphere.radius < infinity ? -sphere.thickness() : 0);
  }
  Indices seeds;
  for (const std::size_t k : ascending_order(keys)) {
    if (-keys[k] <= std::max(thickness - 2 * map.spacing, thickness / 2) ||
        seeds.size() == most_seeds) {
      break;
    }
    const auto holds = [&](std::size_t seed) {
      return Ball{map.spheres[seed].centre, map.spheres[seed].radius}.contains(
          map.spheres[k].centre);
    };
    seeds.insert(seeds.end(), std::ranges::any_of(seeds, holds) ? 0 : 1, k);
  }
  executor.for_each(seeds.size(), [&](std::size_t k) {
    Thickness& sphere = map.spheres[seeds[k]];
    const Thickness wider = widened(boundary, sphere, map.spacing);
    sphere = wider.radius > sphere.radius ? wider : sphere;
  });
  std::vector<bool> is_thick;
  is_thick.reserve(map.spheres.size());
  for (const Thickness& sphere : map.spheres) {
    is_thick.push_back(sphere.radius < infinity && sphere.thickness() > (1 + 1e-4) * thickness);
  }
  std::vector<ThickRegion> regions;
  for (ThinRegion& region :
       regions_among(map, is_thick, std::max(map.spacing, thickness / 2), -1)) {
    regions.push_back({region.thinnest, region.area, std::move(region.faces)});
  }
  return regions;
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

SINEW_INLINE std::optional<double> nominal_wall(const ThicknessMap& map) {
  const std::vector<double> areas = detail::vertex_areas(map.mesh);
  std::vector<std::pair<double, double>> walls;
  for (std::size_t k = 0; k < areas.size(); ++k) {
    if (map.spheres[k].is_wall && map.spheres[k].radius > 0) {
      walls.emplace_back(map.spheres[k].thickness(), areas[k]);
    }
  }
  std::ranges::sort(walls);
  std::vector<double> sums{0};
  for (const auto& [thickness, area] : walls) {
    sums.push_back(sums.back() + area);
  }
  std::optional<double> nominal;
  double most = 0;
  for (std::size_t first = 0, end = 0; first < walls.size(); ++first) {
    while (end < walls.size() && walls[end].first <= 1.04 * walls[first].first) {
      ++end;
    }
    if (sums[end] - sums[first] > most) {
      most = sums[end] - sums[first];
      const auto median = std::ranges::lower_bound(sums, sums[first] + most / 2) - sums.begin();
      nominal = walls[std::clamp(static_cast<std::size_t>(median), first + 1, end) - 1].first;
    }
  }
  return nominal;
}

SINEW_INLINE std::vector<ThinRegion> thin_regions(const ThicknessMap& map, double thickness) {
  detail::require_positive("the least thickness", thickness);
  std::vector<bool> is_thin;
  is_thin.reserve(map.spheres.size());
  for (const Thickness& sphere : map.spheres) {
    is_thin.push_back(sphere.is_wall && sphere.thickness() < (1 - 1e-6) * thickness);
  }
  return detail::regions_among(map, is_thin, map.spacing, 1);
}

}  // namespace sinew
