#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/critical/detail/guided/arrangement.hpp"
#include "sinew/geometry/detail/ear_clipper.hpp"

namespace sinew::detail::guided {

/// Cuts a face into triangles, and appends the diagonals that it adds.
inline void triangulate(PlaneGraph& graph, const Loop& loop, std::vector<Edge>& diagonals) {
  Path corners;
  for (const std::size_t vertex : loop) {
    corners.push_back(in_space(graph[vertex]));
  }
  const EarClipper clipper(std::move(corners));
  for (const auto& [before, ear, after] : clipper.triangles()) {
    if (graph.connect(loop[before], loop[after])) {
      diagonals.emplace_back(loop[before], loop[after]);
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
  const std::vector<Line2> joins = connecting_lines(arrangement(lines));
  lines.insert(lines.end(), joins.begin(), joins.end());
  PlaneGraph graph = arrangement(lines);
  make_faces_convex(graph);
  return graph;
}

}  // namespace sinew::detail::guided
