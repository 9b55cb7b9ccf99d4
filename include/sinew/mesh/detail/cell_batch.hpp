#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/edge_map.hpp"
#include "sinew/mesh/detail/cell_test.hpp"

namespace sinew::detail {

/// A tetrahedron in Maubach's bisection: it is next cut between corner 0 and corner `cut`.
struct Cell {
  std::array<Index, 4> corners{};
  double middle_value = 0;  ///< The field at the middle of that edge.
  std::uint8_t cut = 3;
};

/// Cells that were tested together, and so lie near each other.
struct CellBatch {
  std::vector<Cell> cells;
  Box bounds;
};

/// Finds the batches that hold any of some points. Late in a large grid's refinement, those are
/// few.
class BatchFilter {
 public:
  BatchFilter(std::span<const GridNode> points, std::size_t batches)
      : passes_all_(points.size() > 8 * batches) {
    std::vector<Box> boxes;
    for (std::size_t k = 0; k < points.size() && !passes_all_; ++k) {
      boxes.emplace_back(points[k].position);
    }
    tree_ = BoxTree(std::move(boxes));
  }

  [[nodiscard]] bool passes(const CellBatch& batch) const {
    return passes_all_ || tree_.overlaps(batch.bounds);
  }

 private:
  bool passes_all_;
  BoxTree tree_;
};

}  // namespace sinew::detail
