#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/morse/homology.hpp"

namespace sinew {

namespace detail::cells {

SINEW_INLINE bool is_chain_complex(const CellComplex& complex) {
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

SINEW_INLINE Betti betti_numbers(const CellComplex& complex, double threshold) {
  detail::cells::BettiCounter counter(complex.cells.size());
  for (const CellComplex::Cell& cell : complex.cells) {
    if (cell.is_present(threshold)) {
      counter.add(cell);
    }
  }
  return counter.betti();
}

SINEW_INLINE std::vector<std::array<std::size_t, 2>> net_edges(const CellComplex& complex) {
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
