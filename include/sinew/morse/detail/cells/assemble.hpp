#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/morse/cell_complex.hpp"
#include "sinew/morse/detail/cells/front.hpp"

namespace sinew::detail::cells {

/// A complex whose 3-cells have no boundary yet.
struct PartialComplex {
  CellComplex complex;
  std::vector<std::size_t> cell_of;  ///< For each critical point; `no_position` if it was left out.
  bool attached = true;
};

inline void attach_curve(const Ridges& ridges, std::size_t point, PartialComplex& partial) {
  const std::size_t node = ridges.node_of(point);
  if (node == no_position) {
    partial.attached = false;
    return;
  }
  const std::size_t over = ridges[node].over;
  CellComplex::Cell& cell = partial.complex.cells[partial.cell_of[point]];
  cell.boundary = {partial.cell_of[ridges[node].root], partial.cell_of[ridges[over].root]};
  cell.signs = {-1, 1};
  cell.curve = ridges.way_up(node);
  std::ranges::reverse(cell.curve);
  const Path forth = ridges.way_up(over);
  cell.curve.insert(cell.curve.end(), forth.begin(), forth.end());
}

inline void attach_sheet(Sheet sheet, std::size_t point, PartialComplex& partial) {
  CellComplex::Cell& cell = partial.complex.cells[partial.cell_of[point]];
  for (const Passage& passage : sheet.rim) {
    cell.boundary.push_back(partial.cell_of[passage.bridge]);
    cell.signs.push_back(passage.sign);
  }
  cell.sheet = std::move(sheet.mesh);
  partial.attached = partial.attached && sheet.attached;
}

/// The cells of a flow, each dimension by falling value. Membranes and pits below `ground`
/// are left out.
inline PartialComplex assemble(const GradientFlow& flow, double ground, std::size_t most_triangles,
                               const ExecutorView& executor) {
  const std::span<const CriticalPoint> points = flow.points();
  PartialComplex partial{.complex = {},
                         .cell_of = std::vector<std::size_t>(points.size(), no_position)};
  std::vector<std::size_t> membranes;
  for (const int dimension : {peak, bridge, membrane, pit}) {
    for (std::size_t k = points.size(); k-- > 0;) {
      if (points[k].index == dimension && (dimension < membrane || points[k].value > ground)) {
        partial.cell_of[k] = partial.complex.cells.size();
        partial.complex.cells.push_back({dimension, points[k].position, points[k].value});
        membranes.insert(membranes.end(), dimension == membrane ? 1 : 0, k);
      }
    }
  }
  const Ridges ridges(flow, executor);
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (points[k].index == bridge) {
      attach_curve(ridges, k, partial);
    }
  }
  std::vector<Sheet> sheets(membranes.size());
  const std::size_t share = most_triangles / std::max<std::size_t>(1, sheets.size() / 16);
  executor.for_each(partial.attached ? sheets.size() : 0, [&](std::size_t k) {
    sheets[k] = Front(flow, ridges, points[membranes[k]]).grow(share);
  });
  for (std::size_t k = 0; k < sheets.size(); ++k) {
    attach_sheet(std::move(sheets[k]), membranes[k], partial);
  }
  return partial;
}

}  // namespace sinew::detail::cells
