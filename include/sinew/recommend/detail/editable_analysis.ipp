#pragma once

#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/recommend/analyze.hpp"
#include "sinew/recommend/detail/point_tracking.hpp"
#include "sinew/recommend/editable_analysis.hpp"

namespace sinew::detail {

SINEW_INLINE Difference difference(const Report& before, const Report& after, double reach) {
  Difference result;
  result.intervals_before = before.sweep.intervals;
  result.intervals_after = after.sweep.intervals;
  const std::vector<CriticalPoint>& old_points = before.critical.points;
  const std::vector<CriticalPoint>& new_points = after.critical.points;
  const std::vector<std::optional<std::size_t>> next = successors(old_points, new_points, reach);
  std::vector<bool> known(new_points.size());
  for (std::size_t k = 0; k < old_points.size(); ++k) {
    const std::optional<std::size_t>& successor = next[k];
    if (!successor) {
      result.vanished.push_back(old_points[k]);
      continue;
    }
    const CriticalPoint& point = new_points[*successor];
    known[*successor] = true;
    if ((point.position - old_points[k].position).norm() > point.error + old_points[k].error ||
        std::abs(point.value - old_points[k].value) > level_tolerance * point.value) {
      result.moved.emplace_back(old_points[k], point);
    }
  }
  for (std::size_t k = 0; k < new_points.size(); ++k) {
    if (!known[k]) {
      result.appeared.push_back(new_points[k]);
    }
  }
  return result;
}

}  // namespace sinew::detail
