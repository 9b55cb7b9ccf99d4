#pragma once

#include <cstddef>
#include <functional>
#include <set>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/indices.hpp"

namespace sinew::detail {

/// Gaussian elimination modulo 2 on sparse columns, each pivoting on its last row: the algorithm of
/// Edelsbrunner, Letscher and Zomorodian, "Topological persistence and simplification" (2002).
class Reduction {
 public:
  explicit Reduction(std::size_t rows) : column_with_pivot_(rows, no_position) {}

  /// Appends a column, given as its sorted rows, and reduces it by the earlier ones. Returns
  /// whether it is independent of them.
  bool append(Indices column) {
    Indices& addends = addends_.emplace_back();
    while (!column.empty() && is_pivot(column.back())) {
      addends.push_back(column_with_pivot_[column.back()]);
      column = sum_modulo_2(column, columns_[addends.back()]);
    }
    if (!column.empty()) {
      column_with_pivot_[column.back()] = columns_.size();
    }
    return !columns_.emplace_back(std::move(column)).empty();
  }

  [[nodiscard]] bool is_pivot(std::size_t row) const {
    return column_with_pivot_[row] != no_position;
  }
  [[nodiscard]] bool vanished(std::size_t column) const { return columns_[column].empty(); }

  /// The columns, as they were appended, whose sum is this reduced column. Expanding on demand
  /// avoids storing the sums that nobody asks for, whose total size is quadratic.
  [[nodiscard]] Indices combination(std::size_t column) const {
    Indices terms;
    std::set<std::size_t, std::greater<>> pending{column};
    while (!pending.empty()) {
      terms.push_back(*pending.begin());
      pending.erase(pending.begin());
      for (const std::size_t addend : addends_[terms.back()]) {
        if (pending.erase(addend) == 0) {
          pending.insert(addend);
        }
      }
    }
    return terms;
  }

 private:
  Indices column_with_pivot_;
  std::vector<Indices> columns_;
  std::vector<Indices> addends_;
};

}  // namespace sinew::detail
