#pragma once

#include <Eigen/SparseCholesky>
#include <Eigen/SparseCore>
#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/spline/detail/quad/space.hpp"

namespace sinew::detail::quad {

using Sparse = Eigen::SparseMatrix<double>;
using Cholesky = Eigen::SimplicialLLT<Sparse>;

/// The lower half of a symmetric matrix, with a square block for each two free vertices that share
/// an element.
class BlockMatrix {
 public:
  /// `slots` numbers the free vertices from 0, and has `no_index` for the others.
  BlockMatrix(const std::vector<Element>& elements, const std::vector<Index>& slots, Offset width)
      : width_(width) {
    below_.resize(slots.size() - static_cast<std::size_t>(std::ranges::count(slots, no_index)));
    for (Index slot = 0; slot < below_.size(); ++slot) {
      below_[slot].push_back(slot);
    }
    for (const Element& element : elements) {
      for (const Index a : element.net) {
        for (const Index b : element.net) {
          if (slots[a] != no_index && slots[a] > slots[b]) {
            insert(below_[slots[b]], slots[a]);
          }
        }
      }
    }
    const Offset size = width * static_cast<Offset>(below_.size());
    matrix_.resize(size, size);
    for (Offset column = 0; column < size; ++column) {
      matrix_.startVec(column);
      for (const Index slot : below_[static_cast<std::size_t>(column / width)]) {
        for (Offset k = 0; k < width; ++k) {
          matrix_.insertBack(width * slot + k, column) = 0;
        }
      }
    }
    matrix_.finalize();
  }

  /// Where a block's first entry is among the values. `row` is at least `column`.
  [[nodiscard]] Offset start(Index row, Index column) const {
    const std::vector<Index>& rows = below_[column];
    return matrix_.outerIndexPtr()[width_ * column] +
           width_ * (std::ranges::lower_bound(rows, row) - rows.begin());
  }

  /// How far apart the columns of a block are.
  [[nodiscard]] Offset stride(Index column) const {
    return width_ * static_cast<Offset>(below_[column].size());
  }

  [[nodiscard]] Eigen::Map<Eigen::VectorXd> values() {
    return {matrix_.valuePtr(), matrix_.nonZeros()};
  }
  [[nodiscard]] const Sparse& matrix() const { return matrix_; }

 private:
  static void insert(std::vector<Index>& sorted, Index slot) {
    const auto place = std::ranges::lower_bound(sorted, slot);
    if (place == sorted.end() || *place != slot) {
      sorted.insert(place, slot);
    }
  }

  Offset width_;
  std::vector<std::vector<Index>> below_;
  Sparse matrix_;
};

}  // namespace sinew::detail::quad
