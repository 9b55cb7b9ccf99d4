#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <vector>

#include "sinew/morse/critical_net.hpp"
#include "sinew/morse/detail/cells/assemble.hpp"

// The boundaries of the 3-cells.
//
// A membrane's descending curve crosses its own sheet once, and ends in the 3-cells on either side.
// Where it runs into a lower membrane, it and that sheet have each picked a side. So the crossings
// are counted as they are: the boundary of a 3-cell is the sum of sheets that each curve crosses as
// often as it ends there. The system is triangular, because a sheet lies above its membrane.

namespace sinew::detail::cells {

/// A sum of cells, or of critical points.
using Chain = std::map<std::size_t, int>;

/// Counts, with signs, how often paths pass through the 2-cells.
class Crossings {
 public:
  explicit Crossings(const CellComplex& complex) : complex_(&complex) {
    std::vector<Box> boxes;
    for (std::size_t cell = 0; cell < complex.cells.size(); ++cell) {
      const Mesh& sheet = complex.cells[cell].sheet;
      for (std::size_t k = 0; k < sheet.triangles.size(); ++k) {
        const auto [a, b, c] = sheet.triangles[k];
        boxes.push_back(Box(sheet.vertices[a]).extend(sheet.vertices[b]).extend(sheet.vertices[c]));
        triangles_.push_back({cell, k});
      }
    }
    tree_ = BoxTree(std::move(boxes));
  }

  /// The path is moved by `shift`, which must be generic.
  [[nodiscard]] Chain along(const Path& path, const Vector3& shift) const {
    Chain counts;
    for (std::size_t k = 1; k < path.size(); ++k) {
      const Vector3 from = path[k - 1] + shift;
      const Vector3 to = path[k] + shift;
      tree_.for_each_overlap(Box(from).extend(to), [&](std::size_t found) {
        const auto [cell, triangle] = triangles_[found];
        counts[cell] += passage(complex_->cells[cell].sheet, triangle, from, to);
      });
    }
    std::erase_if(counts, [](const Chain::value_type& entry) { return entry.second == 0; });
    return counts;
  }

 private:
  static int passage(const Mesh& sheet, std::size_t triangle, const Vector3& from,
                     const Vector3& to) {
    const auto [a, b, c] = sheet.triangles[triangle];
    const std::vector<Vector3>& at = sheet.vertices;
    const Vector3 normal = (at[b] - at[a]).cross(at[c] - at[a]);
    const bool ends_above = normal.dot(to - at[a]) > 0;
    const auto agrees = [&](std::uint32_t tail, std::uint32_t head) {
      const auto [low, high] = std::minmax(tail, head);  // The same sum for both triangles.
      const bool turns = (to - from).dot((at[low] - from).cross(at[high] - from)) > 0;
      return (turns == (tail < head)) == ends_above;
    };
    if (ends_above == (normal.dot(from - at[a]) > 0) || !agrees(a, b) || !agrees(b, c) ||
        !agrees(c, a)) {
      return 0;
    }
    return ends_above ? 1 : -1;
  }

  const CellComplex* complex_;
  std::vector<std::array<std::size_t, 2>> triangles_;
  BoxTree tree_;
};

inline void attach_three_cells(const CriticalNet& net, double scale, PartialComplex& partial) {
  std::vector<CellComplex::Cell>& cells = partial.complex.cells;
  if (cells.empty() || cells.back().dimension != pit) {
    return;
  }
  const Crossings crossings(partial.complex);
  const Vector3 shift = 1e-7 * scale * Vector3(0.3119, -0.8231, 0.4747);
  std::map<std::size_t, Chain> solids_of;  // For each sheet, the 3-cells that it bounds.
  for (const Separatrix& curve : net.membranes) {
    const std::size_t own = partial.cell_of[curve.saddle];
    Chain solids;
    for (std::size_t side = 0; side < 2; ++side) {
      if (curve.ends[side] < partial.cell_of.size()) {
        solids[partial.cell_of[curve.ends[side]]] += side == 0 ? 1 : -1;
      }
    }
    Chain crossed = crossings.along(curve.path, shift);
    for (const auto& [other, count] : crossed) {
      for (const auto& [solid, sign] : solids_of[other]) {
        solids[solid] -= count * sign;
      }
    }
    partial.attached = partial.attached && std::abs(crossed[own]) == 1;
    for (auto& [solid, sign] : solids) {
      sign *= crossed[own];
      const auto times = static_cast<std::size_t>(std::abs(sign));
      cells[solid].boundary.insert(cells[solid].boundary.end(), times, own);
      cells[solid].signs.insert(cells[solid].signs.end(), times, sign > 0 ? 1 : -1);
    }
    solids_of[own] = std::move(solids);
  }
}

}  // namespace sinew::detail::cells
