#pragma once

#include <Eigen/LU>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/detail/gauss.hpp"
#include "sinew/spline/basis.hpp"

namespace sinew::detail::quad {

using Dense = Eigen::MatrixXd;
using Offset = Eigen::Index;

/// The derivatives of orders one to three, as their orders in the two variables.
inline constexpr std::array<std::array<std::size_t, 2>, 9> derivative_orders = {
    {{1, 0}, {0, 1}, {2, 0}, {1, 1}, {0, 2}, {3, 0}, {2, 1}, {1, 2}, {0, 3}}};

/// A quadrature rule, with nine rows of derivatives of some functions at each of its points.
struct DerivativeTable {
  Dense rows;
  std::vector<double> weights;
};

/// A derivative of each Bernstein polynomial of a patch, with u's index the slower.
inline Dense bernstein_row(std::size_t degree, double u, double v, std::size_t du, std::size_t dv) {
  const SplineBasis basis = SplineBasis::bezier(degree);
  const SplineBasis::Sample along = basis.at(u, du);
  const SplineBasis::Sample across = basis.at(v, dv);
  Dense row(1, (degree + 1) * (degree + 1));
  for (std::size_t k = 0; std::cmp_less(k, row.size()); ++k) {
    row(static_cast<Offset>(k)) =
        along.values[du][k / (degree + 1)] * across.values[dv][k % (degree + 1)];
  }
  return row;
}

/// Of the Bernstein polynomials, on the unit square.
inline DerivativeTable bernstein_table(std::size_t degree, std::span<const GaussNode> rule) {
  DerivativeTable table{Dense(9 * rule.size() * rule.size(), (degree + 1) * (degree + 1)), {}};
  Offset row = 0;
  for (const GaussNode& u : rule) {
    for (const GaussNode& v : rule) {
      table.weights.push_back(u.weight * v.weight);
      for (const auto& [du, dv] : derivative_orders) {
        table.rows.row(row++) = bernstein_row(degree, u.position, v.position, du, dv);
      }
    }
  }
  return table;
}

/// Takes a function's nine derivatives in the plane to those of its composition with a map, whose
/// own are the columns of `map`. Column (a, b) is the Taylor series of xᵃ yᵇ / a! b!.
inline Dense chain_rule(const Dense& map) {
  constexpr std::array<double, 4> factorial = {1, 1, 2, 6};
  using Series = std::array<std::array<double, 4>, 4>;
  const auto times = [&](const Series& series, Offset coordinate) {
    Series product{};
    for (Offset k = 0; k < 9; ++k) {
      const auto [a, b] = derivative_orders[static_cast<std::size_t>(k)];
      for (std::size_t i = 0; i + a + b < 4; ++i) {
        for (std::size_t j = 0; i + j + a + b < 4; ++j) {
          product[i + a][j + b] +=
              series[i][j] * map(k, coordinate) / (factorial[a] * factorial[b]);
        }
      }
    }
    return product;
  };
  Dense rule(9, 9);
  Offset entry = 0;
  for (const auto& [a, b] : derivative_orders) {
    Series series{{{1 / (factorial[a] * factorial[b])}}};
    for (std::size_t k = 0; k < a + b; ++k) {
      series = times(series, k < a ? 0 : 1);
    }
    for (const auto& [i, j] : derivative_orders) {
      rule(entry++) = series[i][j] * factorial[i] * factorial[j];
    }
  }
  return rule;
}

/// The same table on the image of the square under a planar map, with derivatives in the plane.
/// `map` has the coefficients of x and of y as its columns.
inline DerivativeTable mapped(DerivativeTable table, const Dense& map) {
  for (std::size_t point = 0; point < table.weights.size(); ++point) {
    const Dense rows = table.rows.middleRows(9 * static_cast<Offset>(point), 9);
    const Dense jets = rows * map;
    table.weights[point] *= jets(0, 0) * jets(1, 1) - jets(0, 1) * jets(1, 0);
    const Dense in_plane = Eigen::FullPivLU<Dense>(chain_rule(jets)).solve(rows);
    table.rows.middleRows(9 * static_cast<Offset>(point), 9) = in_plane;
  }
  return table;
}

/// The matrix of ∫ `second` ‖D²f‖² + ‖D³f‖².
inline Dense bending_matrix(const DerivativeTable& table, double second) {
  const std::array<double, 9> counts = {0, 0, second, 2 * second, second, 1, 3, 3, 1};
  Dense weighted = table.rows;
  for (std::size_t row = 0; std::cmp_less(row, weighted.rows()); ++row) {
    weighted.row(static_cast<Offset>(row)) *= counts[row % 9] * table.weights[row / 9];
  }
  return Dense(table.rows.transpose()) * weighted;
}

}  // namespace sinew::detail::quad
