#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "sinew/spline/basis.hpp"

// New knots for a basis, and the control points that go with them.

namespace sinew::detail {

/// A new control point as a sum of the old ones from `first` on.
struct SplineMix {
  std::size_t first = 0;
  std::vector<double> shares;
};

/// The blossom of the piece after knot `last`, at as many arguments as the degree or more. Of more,
/// it is the mean over all ways to choose, built up one argument at a time.
inline SplineMix blossom(const SplineBasis& basis, std::size_t last,
                         std::span<const double> arguments) {
  const std::size_t degree = basis.degree;
  std::vector<std::vector<double>> chosen = {{1}};  // By the number of arguments used.
  for (std::size_t n = 1; n <= arguments.size(); ++n) {
    chosen.resize(std::min(n, degree) + 1);
    for (std::size_t p = chosen.size() - 1; p > 0; --p) {
      const double taken = static_cast<double>(p) / static_cast<double>(n);
      chosen[p].resize(p + 1);
      for (double& share : chosen[p]) {
        share *= 1 - taken;
      }
      for (std::size_t k = 0; k < p; ++k) {
        const double low = basis.knots[last + 1 + k - p];
        const double along = (arguments[n - 1] - low) / (basis.knots[last + 1 + k] - low);
        chosen[p][k] += taken * (1 - along) * chosen[p - 1][k];
        chosen[p][k + 1] += taken * along * chosen[p - 1][k];
      }
    }
  }
  return {last - degree, std::move(chosen.back())};
}

inline SplineBasis with_degree(const SplineBasis& basis, std::size_t degree) {
  if (degree < basis.degree || degree > max_degree) {
    throw InputError("the degree cannot go from " + std::to_string(basis.degree) + " to " +
                     std::to_string(degree) + "; expected it to rise, to at most 25");
  }
  SplineBasis raised{degree, {}};
  for (const double knot : basis.breaks()) {
    raised.knots.insert(raised.knots.end(), basis.multiplicity(knot) + degree - basis.degree, knot);
  }
  return raised;
}

inline SplineBasis within(const SplineBasis& basis, const Range& range) {
  const bool is_in_range = basis.knots.front() <= range.lower && range.lower < range.upper &&
                           range.upper <= basis.knots.back();
  if (!is_in_range) {
    throw InputError("there is no part from " + to_text(range.lower) + " to " +
                     to_text(range.upper) + "; expected a range within the domain");
  }
  SplineBasis part{basis.degree, std::vector<double>(basis.degree + 1, range.lower)};
  part.knots.insert(part.knots.end(), std::ranges::upper_bound(basis.knots, range.lower),
                    std::ranges::lower_bound(basis.knots, range.upper));
  part.knots.insert(part.knots.end(), basis.degree + 1, range.upper);
  return part;
}

/// Each knot span in equal parts.
inline std::vector<double> divided(const SplineBasis& basis, std::size_t divisions) {
  const std::vector<double> breaks = basis.breaks();
  std::vector<double> parameters = {breaks[0]};
  for (std::size_t span = 1; span < breaks.size(); ++span) {
    for (std::size_t k = 1; k <= divisions; ++k) {
      const double share = static_cast<double>(k) / static_cast<double>(divisions);
      parameters.push_back((1 - share) * breaks[span - 1] + share * breaks[span]);
    }
  }
  return parameters;
}

}  // namespace sinew::detail
