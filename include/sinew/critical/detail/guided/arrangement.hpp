#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/critical/detail/guided/plane_graph.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"

namespace sinew::detail::guided {

inline Vector3 in_space(const Point2& point) {
  return {point.x(), point.y(), 0};
}

inline Box box_around(const Line2& line) {
  return padded(Box(in_space(line.first)).extend(in_space(line.second)), weld);
}

/// Whether an end of `a` is on `b`.
inline bool ends_on(const Line2& a, const Line2& b) {
  return bg::distance(a.first, b) <= weld || bg::distance(a.second, b) <= weld;
}

/// The ends of the lines, and the places where two cross.
inline std::vector<Point2> ends_and_crossings(const std::vector<Line2>& lines) {
  const BoxTree tree(lines, box_around);
  std::vector<Point2> points;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    points.insert(points.end(), {lines[k].first, lines[k].second});
    tree.for_each_overlap(box_around(lines[k]), [&](std::size_t j) {
      if (j < k && !ends_on(lines[j], lines[k]) && !ends_on(lines[k], lines[j])) {
        std::vector<Point2> crossings;
        bg::intersection(lines[j], lines[k], crossings);
        points.insert(points.end(), crossings.begin(), crossings.end());
      }
    });
  }
  return points;
}

/// Each place once, from left to right.
inline std::vector<Point2> welded(std::vector<Point2> points) {
  std::ranges::sort(points, {}, [](const Point2& p) { return std::pair(p.x(), p.y()); });
  Path places(points.size());
  std::ranges::transform(points, places.begin(), in_space);
  const std::vector<std::size_t> firsts = weld_points(places, weld);
  std::vector<Point2> kept;
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (firsts[k] == k) {
      kept.push_back(points[k]);
    }
  }
  return kept;
}

/// The lines, cut wherever they meet. One of no length is a vertex. Vertices run left to right.
inline PlaneGraph arrangement(const std::vector<Line2>& lines) {
  PlaneGraph graph(welded(ends_and_crossings(lines)));
  const BoxTree tree(graph.vertices(), in_space);
  for (const Line2& line : lines) {
    std::vector<std::size_t> stops;
    tree.for_each_overlap(box_around(line), [&](std::size_t vertex) {
      if (bg::distance(graph[vertex], line) <= weld) {
        stops.push_back(vertex);
      }
    });
    std::ranges::sort(stops, {}, [&](std::size_t k) { return bg::distance(line.first, graph[k]); });
    for (std::size_t k = 1; k < stops.size(); ++k) {
      graph.connect(stops[k - 1], stops[k]);
    }
  }
  return graph;
}

/// Lines that join an arrangement into one piece, so that no face has a hole: from the leftmost
/// vertex of each piece to the nearest vertex on its left.
inline std::vector<Line2> connecting_lines(const PlaneGraph& graph) {
  DisjointSets parts(graph.vertices().size());
  for (const auto& [a, b] : graph.edges()) {
    parts.unite(a, b);
  }
  std::vector<Line2> lines;
  for (std::size_t k = 1; k < graph.vertices().size(); ++k) {
    if (parts.unite(0, k)) {
      const auto distance = [&](const Point2& other) { return bg::distance(other, graph[k]); };
      lines.emplace_back(graph[k], *std::ranges::min_element(&graph[0], &graph[k], {}, distance));
    }
  }
  return lines;
}

}  // namespace sinew::detail::guided
