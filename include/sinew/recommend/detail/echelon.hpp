#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

namespace sinew::detail {

using Integers = std::vector<std::int64_t>;

/// The lattice that some integer columns span, kept in echelon form by Euclid's algorithm.
class Echelon {
 public:
  /// Combinations are tracked for the first `tracked` columns.
  Echelon(std::size_t rows, std::size_t tracked) : pivots_(rows), tracked_(tracked) {}

  /// Adds the next column. If the rank does not grow, returns the coefficients of a combination of
  /// the columns so far that vanishes.
  std::optional<Integers> insert(Integers column) {
    const std::size_t rows = pivots_.size();
    column.resize(rows + tracked_);  // The coefficients ride along below the rows.
    if (columns_ < tracked_) {
      column[rows + columns_++] = 1;
    }
    for (std::size_t row = 0; row < rows; ++row) {
      Integers& pivot = pivots_[row];
      if (column[row] != 0 && pivot.empty()) {
        pivot = std::move(column);
        return std::nullopt;
      }
      while (column[row] != 0) {
        subtract(column, column[row] / pivot[row], pivot);
        if (column[row] != 0) {
          std::swap(column, pivot);
        }
      }
    }
    return Integers(column.data() + rows, column.data() + column.size());
  }

  /// The product of the pivots. At equal rank, it falls exactly when the lattice grows.
  [[nodiscard]] double coarseness() const {
    double product = 1;
    for (std::size_t row = 0; row < pivots_.size(); ++row) {
      product *= pivots_[row].empty() ? 1 : std::abs(static_cast<double>(pivots_[row][row]));
    }
    return product;
  }

  /// Whether the columns span every vector.
  [[nodiscard]] bool spans_all() const {
    const auto missing = [](const Integers& pivot) { return pivot.empty(); };
    return std::none_of(pivots_.begin(), pivots_.end(), missing) && coarseness() == 1;
  }

 private:
  static void subtract(Integers& from, std::int64_t times, const Integers& other) {
    for (std::size_t k = 0; k < from.size(); ++k) {
      from[k] -= times * other[k];
    }
  }

  std::vector<Integers> pivots_;  ///< For each row, the column that starts there, if any.
  std::size_t tracked_;
  std::size_t columns_ = 0;
};

}  // namespace sinew::detail
