#pragma once

#include <algorithm>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/critical/detail/levels.hpp"
#include "sinew/morse/sweep.hpp"

namespace sinew {

SINEW_INLINE std::vector<Interval> intervals_between(const CriticalSet& critical) {
  std::vector<Interval> intervals;
  double lower = 0;
  for (const detail::Level& level : detail::levels(critical)) {
    Range ends = level.values;
    if (level.regions.empty()) {
      const auto [first, last] = std::minmax_element(level.points.begin(), level.points.end());
      ends = {critical.points[*first].value, critical.points[*last].value};
    }
    if (ends.lower > lower) {
      intervals.push_back({.lower = lower, .upper = ends.lower});
    }
    lower = ends.upper;
  }
  return intervals;
}

}  // namespace sinew
