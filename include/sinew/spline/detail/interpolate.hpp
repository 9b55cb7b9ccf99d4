#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

#include "sinew/spline/nurbs.hpp"

namespace sinew::detail {

/// The mean of each function's inner knots. Values there fix a spline, and stably.
inline std::vector<double> greville_sites(const SplineBasis& basis) {
  std::vector<double> sites;
  for (std::size_t k = 0; k < basis.size(); ++k) {
    const double* const knots = &basis.knots[k + 1];
    sites.push_back(std::accumulate(knots, knots + basis.degree, 0.0) /
                    static_cast<double>(basis.degree));
  }
  return sites;
}

/// Turns a net of values at the Greville sites into control points, along one direction. The matrix
/// is banded and totally positive, so elimination needs no pivots (de Boor and Pinkus).
inline void interpolate_along(NurbsSurface& net, std::size_t direction) {
  const SplineBasis& basis = net.bases[direction];
  std::vector<SplineBasis::Sample> rows;
  for (const double site : greville_sites(basis)) {
    rows.push_back(basis.at(site));
  }
  const auto entry = [&](std::size_t row, std::size_t column) -> double& {
    return rows[row].values[0][column - rows[row].first];
  };
  const auto combine = [&](std::size_t row, double own, std::size_t other, double share) {
    for (std::size_t k = 0; k < net.bases[1 - direction].size(); ++k) {
      Vector3& point = net.points[direction == 0 ? net.index(row, k) : net.index(k, row)];
      point = own * point +
              share * net.points[direction == 0 ? net.index(other, k) : net.index(k, other)];
    }
  };
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t pivot = rows[row].first; pivot < row; ++pivot) {
      const double share = entry(row, pivot) / entry(pivot, pivot);
      for (std::size_t column = pivot + 1; column <= rows[pivot].first + basis.degree; ++column) {
        entry(row, column) -= share * entry(pivot, column);
      }
      combine(row, 1, pivot, -share);
    }
  }
  for (std::size_t row = rows.size(); row-- > 0;) {
    for (std::size_t column = row + 1; column <= rows[row].first + basis.degree; ++column) {
      combine(row, 1, column, -entry(row, column));
    }
    combine(row, 1 / entry(row, row), row, 0);
  }
}

}  // namespace sinew::detail
