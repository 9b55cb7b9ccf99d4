#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/recommend/detail/obstacles.hpp"

namespace sinew::detail {

SINEW_INLINE Obstacle obstacle_of(const Defect& defect) {
  const DefectKind kind = defect.kind;
  const bool lost =
      kind == DefectKind::breakage || kind == DefectKind::hole || kind == DefectKind::lost_part;
  const bool filled = kind == DefectKind::filled_loop || kind == DefectKind::filled_void;
  const bool blamed = filled || kind == DefectKind::bridge;
  return {defect.position, !lost, blamed ? defect.primitives : std::vector<std::size_t>(), !filled};
}

SINEW_INLINE void add_obstacles_within(std::vector<Obstacle>& obstacles, const Report& report,
                                       const Range& values) {
  const double breaking = report.break_value.value_or(infinity) * (1 - level_tolerance);
  for (const CriticalPoint& point : report.critical.points) {
    if (values.contains(point.value)) {
      obstacles.push_back({point.position, point.value < breaking});
    }
  }
  for (const DegenerateRegion& region : report.critical.degenerate) {
    if (!region.faint() && values.contains(region.values.lower)) {
      const auto inside = [&](const CriticalPoint& point) {
        return region.box.contains(point.position);
      };
      const std::vector<CriticalPoint>& nodes = report.sweep.net.nodes.points;
      const auto node = std::find_if(nodes.begin(), nodes.end(), [&](const CriticalPoint& point) {
        return inside(point) && std::abs(point.value / region.values.lower - 1) < 0.02;
      });
      obstacles.push_back({node == nodes.end() ? Vector3(region.box.center()) : node->position,
                           region.values.lower < breaking});
    }
  }
}

SINEW_INLINE std::vector<std::size_t> main_contributors(std::span<const Adjustment> influences,
                                                        double rest) {
  std::vector<std::size_t> order(influences.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
    return influences[a].strength > influences[b].strength;
  });
  std::size_t count = order.size();
  for (double left = 0; count > 1 && left + influences[order[count - 1]].strength < rest; --count) {
    left += influences[order[count - 1]].strength;
  }
  // Equal shares, as in a symmetric model, are treated alike.
  while (count < order.size() &&
         influences[order[count]].strength > 0.999 * influences[order[count - 1]].strength) {
    ++count;
  }
  order.resize(count);
  return order;
}

SINEW_INLINE Adjustment total_of(std::span<const Adjustment> influences,
                                 std::span<const std::size_t> primitives) {
  Adjustment total;
  for (const std::size_t k : primitives) {
    total.thinning += influences[k].thinning;
    total.strength += influences[k].strength;
  }
  return total;
}

SINEW_INLINE double field_of(std::span<const Adjustment> influences) {
  return std::accumulate(
      influences.begin(), influences.end(), 0.0,
      [](double sum, const Adjustment& influence) { return sum + influence.strength; });
}

}  // namespace sinew::detail
