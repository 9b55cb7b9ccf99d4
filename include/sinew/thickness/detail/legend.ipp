#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/thickness/legend.hpp"
#include "sinew/thickness/regions.hpp"

namespace sinew {

namespace detail {

/// Of values with their weights. There must be one.
inline double weighted_quantile(std::vector<std::pair<double, double>> items, double share) {
  std::ranges::sort(items);
  double left = 0;
  for (const auto& [value, weight] : items) {
    left += share * weight;
  }
  for (const auto& [value, weight] : items) {
    left -= weight;
    if (left <= 0) {
      return value;
    }
  }
  return items.back().first;
}

}  // namespace detail

SINEW_INLINE ThicknessLegend thickness_legend(const ThicknessMap& map) {
  const std::vector<double> areas = detail::vertex_areas(map.mesh);
  std::vector<std::pair<double, double>> all;
  std::vector<std::pair<double, double>> walls;
  for (std::size_t k = 0; k < areas.size(); ++k) {
    if (const Thickness& sphere = map.spheres[k]; sphere.radius < infinity) {
      all.emplace_back(sphere.thickness(), areas[k]);
      walls.insert(walls.end(), sphere.is_wall ? 1 : 0, all.back());
    }
  }
  ThicknessLegend legend;
  if (!all.empty()) {
    const double lower = detail::weighted_quantile(walls.empty() ? all : walls, 0.02);
    legend.range = {lower, std::max(detail::weighted_quantile(all, 0.98), 1.1 * lower)};
  }
  const double least_beside_edges = 0.9 * legend.range.lower;
  legend.range.lower = std::min(legend.range.lower, map.thinnest);
  for (const Thickness& sphere : map.spheres) {
    const bool is_shown = sphere.is_wall || sphere.thickness() >= least_beside_edges;
    legend.values.push_back(is_shown ? sphere.thickness()
                                     : std::numeric_limits<double>::quiet_NaN());
  }
  return legend;
}

}  // namespace sinew
