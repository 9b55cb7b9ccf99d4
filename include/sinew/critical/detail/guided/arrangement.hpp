#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/core/detail/box_tree.hpp"
#include "sinew/core/detail/disjoint_sets.hpp"
#include "sinew/critical/detail/guided/plane_graph.hpp"

namespace sinew::detail::guided {

inline Box box_around(const Line2& line) {
  const Vector3 a(line.first.x(), line.first.y(), 0);
  const Vector3 b(line.second.x(), line.second.y(), 0);
  return {a.cwiseMin(b) - Vector3::Constant(weld), a.cwiseMax(b) + Vector3::Constant(weld)};
}

/// Whether an end of `a` is on `b`.
inline bool ends_on(const Line2& a, const Line2& b) {
  return bg::distance(a.first, b) <= weld || bg::distance(a.second, b) <= weld;
}

/// The ends of the lines, and the places where two cross.
inline std::vector<Point2> ends_and_crossings(const std::vector<Line2>& lines) {
  std::vector<Box> boxes(lines.size());
  std::ranges::transform(lines, boxes.begin(), box_around);
  const BoxTree tree(boxes);
  std::vector<Point2> points;
  for (std::size_t k = 0; k < lines.size(); ++k) {
    points.insert(points.end(), {lines[k].first, lines[k].second});
    tree.for_each_overlap(boxes[k], [&](std::size_t j) {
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
  std::vector<Point2> kept;
  for (const Point2& point : points) {
    const auto first =
        std::ranges::lower_bound(kept, point.x() - weld, {}, [](const Point2& p) { return p.x(); });
    const auto same = [&](const Point2& known) { return bg::distance(known, point) <= weld; };
    if (std::none_of(first, kept.end(), same)) {
      kept.push_back(point);
    }
  }
  return kept;
}

/// The lines, cut wherever they meet. One of no length is a vertex. Vertices run left to right.
inline PlaneGraph arrangement(const std::vector<Line2>& lines) {
  PlaneGraph graph(welded(ends_and_crossings(lines)));
  std::vector<Box> boxes;
  for (const Point2& vertex : graph.vertices()) {
    boxes.push_back(box_around({vertex, vertex}));
  }
  const BoxTree tree(std::move(boxes));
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
inline std::vector<Line2> tethers(const PlaneGraph& graph) {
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
