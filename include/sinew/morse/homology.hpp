#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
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
inline bool is_chain_complex(const CellComplex& complex) {
  return std::ranges::all_of(complex.cells, [&](const CellComplex::Cell& cell) {
    std::map<std::size_t, int> twice;
    for (std::size_t i = 0; i < cell.boundary.size(); ++i) {
      const CellComplex::Cell& face = complex.cells[cell.boundary[i]];
      for (std::size_t j = 0; j < face.boundary.size(); ++j) {
        twice[face.boundary[j]] += cell.signs[i] * face.signs[j];
      }
    }
    return std::ranges::all_of(twice, [](const auto& entry) { return entry.second == 0; });
  });
}

}  // namespace detail::cells

/// The Betti numbers of the cells that are present at a threshold; by default, of all.
inline Betti betti_numbers(const CellComplex& complex, double threshold = -infinity) {
  detail::cells::BettiCounter counter(complex.cells.size());
  for (const CellComplex::Cell& cell : complex.cells) {
    if (cell.is_present(threshold)) {
      counter.add(cell);
    }
  }
  return counter.betti();
}

/// The critical net: an edge for each two cells whose critical points a separatrix joins, the
/// higher dimension first.
inline std::vector<std::array<std::size_t, 2>> net_edges(const CellComplex& complex) {
  std::vector<std::array<std::size_t, 2>> edges;
  for (std::size_t k = 0; k < complex.cells.size(); ++k) {
    for (const std::size_t face : complex.cells[k].boundary) {
      edges.push_back({k, face});
    }
  }
  std::ranges::sort(edges);
  edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
  return edges;
}

}  // namespace sinew
