#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/indices.hpp"
#include "sinew/skeleton/detail/nerve/cover.hpp"

namespace sinew::detail::nerve {

/// The nodes that some pieces have in common. Single nodes need no cells, so there are two or more.
struct Overlap {
  Indices nodes;
  std::size_t piece = 0;  ///< One of those pieces.
};

/// Sorts overlaps, smallest first, and keeps one of each.
inline void sort_overlaps(std::vector<Overlap>& overlaps) {
  std::stable_sort(overlaps.begin(), overlaps.end(), [](const Overlap& a, const Overlap& b) {
    return a.nodes.size() != b.nodes.size() ? a.nodes.size() < b.nodes.size() : a.nodes < b.nodes;
  });
  const auto same = [](const Overlap& a, const Overlap& b) { return a.nodes == b.nodes; };
  overlaps.erase(std::unique(overlaps.begin(), overlaps.end(), same), overlaps.end());
}

/// The overlaps of one piece: each piece by itself.
inline std::vector<Overlap> whole_pieces(const Cover& cover) {
  std::vector<Overlap> overlaps;
  for (std::size_t piece = 0; piece < cover.nodes_on.size(); ++piece) {
    if (cover.nodes_on[piece].size() > 1) {
      overlaps.push_back({cover.nodes_on[piece], piece});
    }
  }
  sort_overlaps(overlaps);
  return overlaps;
}

/// Given the overlaps of up to n pieces, those of up to n + 1.
inline std::vector<Overlap> with_one_more_piece(const Cover& cover,
                                                const std::vector<Overlap>& overlaps) {
  std::vector<Overlap> result = overlaps;
  std::vector<Indices> shared(cover.nodes_on.size());
  for (const Overlap& overlap : overlaps) {
    if (overlap.nodes.size() == 2) {
      continue;
    }
    Indices met;
    for (const std::size_t node : overlap.nodes) {
      for (const std::size_t piece : cover.pieces_at[node]) {
        if (shared[piece].empty()) {
          met.push_back(piece);
        }
        shared[piece].push_back(node);
      }
    }
    for (const std::size_t piece : met) {
      if (shared[piece].size() > 1 && shared[piece].size() < overlap.nodes.size()) {
        result.push_back({shared[piece], overlap.piece});
      }
      shared[piece].clear();
    }
  }
  sort_overlaps(result);
  return result;
}

}  // namespace sinew::detail::nerve
