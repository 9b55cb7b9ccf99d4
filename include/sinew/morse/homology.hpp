#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/morse/cell_complex.hpp"
#include "sinew/skeleton/detail/nerve/reduction.hpp"

namespace sinew {

namespace detail::cells {

/// The Betti numbers, modulo 2, of the cells that have been added.
class BettiCounter {
 public:
  explicit BettiCounter(std::size_t cells) : reduction_(cells) {}

  void add(const CellComplex::Cell& cell) {
    nerve::Indices column;
    for (const std::size_t face : cell.boundary) {
      column = nerve::sum_modulo_2(column, {face});
    }
    reduction_.append(std::move(column));
    const auto dimension = static_cast<std::size_t>(cell.dimension);
    if (reduction_.vanished(added_++)) {
      ++counts_.at(dimension);
    } else {
      --counts_.at(dimension - 1);
    }
  }

  [[nodiscard]] Betti betti() const { return {counts_[0], counts_[1], counts_[2]}; }

 private:
  nerve::Reduction reduction_;
  std::size_t added_ = 0;
  std::array<int, 4> counts_{};
};

/// Whether the boundary of each boundary is zero, over the integers.
bool is_chain_complex(const CellComplex& complex);

}  // namespace detail::cells

/// The Betti numbers of the cells that are present at a threshold; by default, of all.
Betti betti_numbers(const CellComplex& complex, double threshold = -infinity);

/// The critical net: an edge for each two cells whose critical points a separatrix joins, the
/// higher dimension first.
std::vector<std::array<std::size_t, 2>> net_edges(const CellComplex& complex);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/morse/detail/homology.ipp"
#endif
