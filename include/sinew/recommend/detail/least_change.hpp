#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// row · x ≥ least
struct Demand {
  std::vector<double> row;
  double least = 0;
};

/// The shortest x that meets all demands, by Hildreth's ascent on their multipliers. Where they
/// conflict, the multipliers of those at fault grow without bound.
struct LeastChange {
  explicit LeastChange(const std::vector<Demand>& demands);

  [[nodiscard]] double largest() const {
    return std::max(*std::max_element(x.begin(), x.end()), -*std::min_element(x.begin(), x.end()));
  }

  /// Distant primitives are left alone rather than changed by a trace.
  [[nodiscard]] double significant(std::size_t k) const {
    return std::abs(x[k]) < 0.03 * largest() ? 0 : x[k];
  }

  std::vector<double> x;
  std::vector<double> multipliers;
  double shortfall = infinity;

 private:
  static double dot(const std::vector<double>& a, const std::vector<double>& b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  }
};

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/least_change.ipp"
#endif
