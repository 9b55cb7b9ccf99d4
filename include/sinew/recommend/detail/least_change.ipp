#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/recommend/detail/least_change.hpp"

namespace sinew::detail {

SINEW_INLINE LeastChange::LeastChange(const std::vector<Demand>& demands)
    : x(demands.front().row.size()), multipliers(demands.size()) {
  for (int sweep = 0; sweep < 2000 && shortfall > 1e-6; ++sweep) {
    shortfall = 0;
    for (std::size_t k = 0; k < demands.size(); ++k) {
      const std::vector<double>& row = demands[k].row;
      const double missing = demands[k].least - dot(row, x);
      const double change = std::max(missing / dot(row, row), -multipliers[k]);
      multipliers[k] += change;
      for (std::size_t j = 0; j < x.size(); ++j) {
        x[j] += change * row[j];
      }
      shortfall = std::max(shortfall, missing);
    }
  }
}

}  // namespace sinew::detail
