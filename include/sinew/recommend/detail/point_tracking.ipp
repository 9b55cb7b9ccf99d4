#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <tuple>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/recommend/detail/point_tracking.hpp"

namespace sinew::detail {

SINEW_INLINE std::vector<std::optional<std::size_t>> successors(
    const std::vector<CriticalPoint>& before, const std::vector<CriticalPoint>& after,
    double reach) {
  std::vector<std::tuple<double, std::size_t, std::size_t>> pairs;
  for (std::size_t a = 0; a < before.size(); ++a) {
    for (std::size_t b = 0; b < after.size(); ++b) {
      const double distance = (before[a].position - after[b].position).norm();
      if (before[a].index == after[b].index && distance <= reach) {
        pairs.emplace_back(distance, a, b);
      }
    }
  }
  std::sort(pairs.begin(), pairs.end());
  std::vector<std::optional<std::size_t>> result(before.size());
  std::vector<bool> taken(after.size());
  for (const auto& [distance, a, b] : pairs) {
    if (!result[a] && !taken[b]) {
      result[a] = b;
      taken[b] = true;
    }
  }
  return result;
}

}  // namespace sinew::detail
