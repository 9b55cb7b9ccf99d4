#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/critical/detail/guided/arrangement.hpp"

namespace sinew::detail::guided {

/// Whether the corner at `b` is convex, with no other vertex of the loop in or on its triangle.
inline bool is_ear(const PlaneGraph& graph, const Loop& loop, std::size_t a, std::size_t b,
                   std::size_t c) {
  const auto intrudes = [&](std::size_t k) {
    return k != a && k != b && k != c && bulge(graph[a], graph[k], graph[b]) <= weld &&
           bulge(graph[b], graph[k], graph[c]) <= weld &&
           bulge(graph[c], graph[k], graph[a]) <= weld;
  };
  return a != c && bulge(graph[a], graph[b], graph[c]) > weld &&
         std::ranges::none_of(loop, intrudes);
}

/// Cuts a face into triangles by clipping ears, and appends the diagonals that it adds.
inline void triangulate(PlaneGraph& graph, Loop loop, std::vector<Edge>& diagonals) {
  for (std::size_t k = 0, misses = 0; loop.size() > 3 && misses < loop.size(); ++k) {
    k %= loop.size();
    const std::size_t before = loop[(k + loop.size() - 1) % loop.size()];
    const std::size_t after = loop[(k + 1) % loop.size()];
    if (is_ear(graph, loop, before, loop[k], after) && graph.connect(before, after)) {
      diagonals.emplace_back(before, after);
      loop.erase(loop.begin() + static_cast<std::ptrdiff_t>(k));
      misses = 0;
    } else {
      ++misses;
    }
  }
}

/// Whether the corner at `a` would be reflex without the diagonal to `b`.
inline bool is_essential(const PlaneGraph& graph, std::size_t a, std::size_t b) {
  const auto [right, left] = graph.beside(a, b);
  return right == left || bulge(graph[left], graph[a], graph[right]) < -weld;
}

/// Hertel and Mehlhorn's partition: triangulate, then remove each diagonal that neither of its ends
/// needs. The longest go first, which leaves rounder regions.
inline void make_faces_convex(PlaneGraph& graph) {
  std::vector<Edge> diagonals;
  for (const Loop& loop : graph.loops()) {
    triangulate(graph, loop, diagonals);
  }
  std::ranges::stable_sort(diagonals, {}, [&](const Edge& edge) {
    return -bg::distance(graph[edge.first], graph[edge.second]);
  });
  for (const auto& [a, b] : diagonals) {
    if (!is_essential(graph, a, b) && !is_essential(graph, b, a)) {
      graph.disconnect(a, b);
    }
  }
}

/// Convex regions that fill the convex hull of the lines, and that none of the lines crosses.
inline PlaneGraph convex_partition(std::vector<Line2> lines) {
  const std::vector<Line2> hull = hull_lines(lines);
  lines.insert(lines.end(), hull.begin(), hull.end());
  const std::vector<Line2> joins = tethers(arrangement(lines));
  lines.insert(lines.end(), joins.begin(), joins.end());
  PlaneGraph graph = arrangement(lines);
  make_faces_convex(graph);
  return graph;
}

}  // namespace sinew::detail::guided
