#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/mesh/mesh.hpp"

namespace sinew {

struct ComplexOptions {
  /// About the longest edge of a curve or sheet. By default it follows the field and the model's
  /// size.
  std::optional<double> spacing{};

  /// No sheet grows beyond this; of more than 32 sheets, none beyond 16 times its share.
  std::size_t triangle_budget = 500'000;
};

/// A CW-complex whose cells are made of flow lines, one cell for each critical point.
struct CellComplex {
  struct Cell {
    int dimension = 0;
    Vector3 position = Vector3::Zero();  ///< Its critical point.
    double value = 0;                    ///< The field there; on a surface, the height.

    /// The cells of one dimension less that it is attached to, by position in `cells`, once for
    /// each time that it meets them. A 1-cell's are its start and its end, and a 2-cell's are in
    /// order around it.
    std::vector<std::size_t> boundary{};

    /// For each of those, 1 or -1 as their orientations agree or not.
    std::vector<int> signs{};

    Path curve{};  ///< Of a 1-cell.
    Mesh sheet{};  ///< Of a 2-cell.

    /// Whether it belongs to the solid at a threshold.
    [[nodiscard]] bool is_present(double threshold) const { return value > threshold; }
  };

  std::vector<Cell> cells;  ///< By rising dimension.

  /// Whether every cell is attached, the boundary of each boundary is zero, and the homology is
  /// that which was proven for the solid or the surface.
  bool consistent = false;
};

}  // namespace sinew
