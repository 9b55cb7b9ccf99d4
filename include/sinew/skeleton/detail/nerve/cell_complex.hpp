#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/indices.hpp"

namespace sinew::detail::nerve {

struct Cell {
  Indices boundary;       ///< Cells of the dimension below, modulo 2, in any order.
  std::size_t piece = 0;  ///< A piece that holds the whole cell.
};

/// Vertices, straight edges, faces and solids. A face is any cycle of edges, not always a triangle.
struct CellComplex {
  std::vector<Vector3> points;
  std::array<std::vector<Cell>, 4> cells;  ///< By dimension. Dimension 0 is `points` instead.
  double length_unit = 1;

  [[nodiscard]] const std::vector<Cell>& edges() const { return cells[1]; }
  [[nodiscard]] const std::vector<Cell>& faces() const { return cells[2]; }
  [[nodiscard]] const std::vector<Cell>& solids() const { return cells[3]; }

  /// A positive whole number of units, so that rounding noise does not break ties between lengths.
  [[nodiscard]] double length(std::size_t a, std::size_t b) const {
    return 1 + std::round((points[a] - points[b]).norm() / length_unit);
  }

  [[nodiscard]] std::size_t other_end(std::size_t edge, std::size_t vertex) const {
    const Indices& ends = edges()[edge].boundary;
    return ends[0] == vertex ? ends[1] : ends[0];
  }
};

/// Some cells of a complex, sorted, by dimension.
using Selection = std::array<Indices, 4>;

/// The selected cells as a complex of their own, numbered by their places in the selection.
inline CellComplex subcomplex(const CellComplex& complex, const Selection& selection) {
  CellComplex part{{}, {}, complex.length_unit};
  for (const std::size_t vertex : selection[0]) {
    part.points.push_back(complex.points[vertex]);
  }
  for (std::size_t dimension = 1; dimension < selection.size(); ++dimension) {
    for (const std::size_t index : selection[dimension]) {
      Cell& cell = part.cells[dimension].emplace_back(complex.cells[dimension][index]);
      for (std::size_t& side : cell.boundary) {
        side = place_in(selection[dimension - 1], side);
      }
    }
  }
  return part;
}

/// A complex that grows, and finds the cells on a set of vertices without visiting the others.
class GrowingComplex {
 public:
  GrowingComplex(std::vector<Vector3> points, double length_unit)
      : complex_{std::move(points), {}, length_unit} {
    filed_under_[0].resize(complex_.points.size());
  }

  [[nodiscard]] const CellComplex& complex() const { return complex_; }
  [[nodiscard]] CellComplex release() && { return std::move(complex_); }

  /// Files the cell under its least busy side, which keeps the lists at hubs short.
  void add(std::size_t dimension, Cell cell) {
    std::vector<Indices>& lists = filed_under_[dimension - 1];
    const std::size_t side = *std::min_element(
        cell.boundary.begin(), cell.boundary.end(),
        [&](std::size_t a, std::size_t b) { return lists[a].size() < lists[b].size(); });
    lists[side].push_back(complex_.cells[dimension].size());
    filed_under_[dimension].emplace_back();
    complex_.cells[dimension].push_back(std::move(cell));
  }

  /// The cells that have all their vertices in a sorted set.
  [[nodiscard]] Selection cells_on(const Indices& vertices) const {
    Selection selection{vertices, {}, {}, {}};
    for (std::size_t dimension = 1; dimension < selection.size(); ++dimension) {
      selection[dimension] = cells_bounded_by(dimension, selection[dimension - 1]);
    }
    return selection;
  }

 private:
  [[nodiscard]] Indices cells_bounded_by(std::size_t dimension, const Indices& sides) const {
    const auto is_given = [&](std::size_t side) { return contains(sides, side); };
    Indices found;
    for (const std::size_t side : sides) {
      for (const std::size_t index : filed_under_[dimension - 1][side]) {
        const Indices& boundary = complex_.cells[dimension][index].boundary;
        if (std::all_of(boundary.begin(), boundary.end(), is_given)) {
          found.push_back(index);
        }
      }
    }
    std::sort(found.begin(), found.end());
    return found;
  }

  CellComplex complex_;
  std::array<std::vector<Indices>, 4> filed_under_;
};

}  // namespace sinew::detail::nerve
