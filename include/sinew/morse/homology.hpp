#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/reduction.hpp"
#include "sinew/morse/cell_complex.hpp"

namespace sinew {

namespace detail::cells {

/// The Betti numbers, modulo 2, of the cells that have been added.
class BettiCounter {
 public:
  explicit BettiCounter(std::size_t cells) : reduction_(cells) {}

  void add(const CellComplex::Cell& cell) {
    const auto dimension = static_cast<std::size_t>(cell.dimension);
    if (!reduction_.append(odd_members(cell.boundary))) {
      ++counts_.at(dimension);
    } else {
      --counts_.at(dimension - 1);
    }
  }

  [[nodiscard]] Betti betti() const { return {counts_[0], counts_[1], counts_[2]}; }

 private:
  Reduction reduction_;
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
