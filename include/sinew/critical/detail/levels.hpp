#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/critical/critical_set.hpp"

namespace sinew::detail {

/// Critical values that cannot be told apart, as in a symmetric model, with the points and regions
/// that take them.
struct Level {
  Range values;
  std::vector<std::size_t> points;
  std::vector<std::size_t> regions;
};

/// The levels in rising order. No critical value lies between two of them.
inline std::vector<Level> levels(const CriticalSet& critical) {
  std::vector<Level> single;
  single.reserve(critical.points.size());
  for (std::size_t k = 0; k < critical.points.size(); ++k) {
    single.push_back({critical.points[k].values, {k}, {}});
  }
  for (std::size_t k = 0; k < critical.degenerate.size(); ++k) {
    single.push_back({critical.degenerate[k].values, {}, {k}});
  }
  std::stable_sort(single.begin(), single.end(),
                   [](const Level& a, const Level& b) { return a.values.lower < b.values.lower; });
  std::vector<Level> merged;
  for (const Level& level : single) {
    if (merged.empty() || level.values.lower > merged.back().values.upper * (1 + level_tolerance)) {
      merged.push_back(level);
      continue;
    }
    Level& last = merged.back();
    last.values.upper = std::max(last.values.upper, level.values.upper);
    last.points.insert(last.points.end(), level.points.begin(), level.points.end());
    last.regions.insert(last.regions.end(), level.regions.begin(), level.regions.end());
  }
  return merged;
}

}  // namespace sinew::detail
