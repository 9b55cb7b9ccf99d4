#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <span>
#include <vector>

#include "sinew/critical/detail/guided/partition.hpp"
#include "sinew/critical/detail/guided/region.hpp"
#include "sinew/skeleton/detail/hull_box.hpp"

// Where the dissertation expects critical points: peaks at the skeleton's vertices, bridges along
// its edges and the added ones, and membranes in the convex regions between.

namespace sinew::detail::guided {

/// Coordinates in the plane that a skeleton is nearest to lying in.
class Chart {
 public:
  Chart(std::span<const Piece> pieces, double width)
      : box_(hull_box(pieces, 1e-9 * width)), size_(box_.half.norm()) {
    box_.half.minCoeff(&across_);
  }

  [[nodiscard]] double thickness() const { return 2 * box_.half[across_]; }

  [[nodiscard]] Point2 flatten(const Vector3& point) const {
    const Vector3 local = box_.to_local(point) / size_;
    return {local[(across_ + 1) % 3], local[(across_ + 2) % 3]};
  }

  [[nodiscard]] Vector3 lift(const Point2& point) const {
    return box_.centre + size_ * (point.x() * box_.axes.col((across_ + 1) % 3) +
                                  point.y() * box_.axes.col((across_ + 2) % 3));
  }

 private:
  OrientedBox box_;
  double size_;
  Eigen::Index across_ = 0;
};

/// A vertex is usually near a peak, but where two sheets meet in it, near a bridge.
inline void add_around_vertex(std::vector<Region>& regions, const Vector3& vertex, double width) {
  regions.push_back({{vertex}, 2 * width, Goal::level});
  regions.push_back({{vertex}, infinity, Goal::highest});
}

inline Region around_edge(const Vector3& a, const Vector3& b, double width) {
  return {{a, b}, width + (b - a).norm() / 2};
}

/// The vertices, edges and faces of the convex partition of a planar skeleton's hull.
inline std::vector<Region> planar_regions(std::span<const Piece> pieces, const Chart& chart,
                                          double width) {
  std::vector<Line2> lines;
  for (const Piece& piece : pieces) {
    const Simplex& simplex = piece.simplex;
    for (std::size_t k = 0; k < simplex.size(); ++k) {
      lines.emplace_back(chart.flatten(simplex[k]),
                         chart.flatten(simplex[(k + 1) % simplex.size()]));
    }
  }
  const PlaneGraph graph = convex_partition(lines);
  std::vector<Region> regions;
  for (const Loop& loop : graph.loops()) {
    Path corners;
    for (const std::size_t vertex : loop) {
      corners.push_back(chart.lift(graph[vertex]));
    }
    regions.push_back({corners, width, Goal::level});
    regions.push_back({corners, 0, Goal::lowest});
  }
  for (const auto& [a, b] : graph.edges()) {
    regions.push_back(around_edge(chart.lift(graph[a]), chart.lift(graph[b]), width));
  }
  for (const Point2& vertex : graph.vertices()) {
    add_around_vertex(regions, chart.lift(vertex), width);
  }
  return regions;
}

/// The vertices, edges and triangles of a skeleton in space, and the middle of each primitive.
inline std::vector<Region> spatial_regions(std::span<const Piece> pieces, double width) {
  std::vector<Region> regions;
  std::map<std::size_t, Path> primitives;
  for (const auto& [simplex, primitive] : pieces) {
    for (std::size_t a = 0; a < simplex.size(); ++a) {
      primitives[primitive].push_back(simplex[a]);
      add_around_vertex(regions, simplex[a], width);
      for (std::size_t b = 0; b < a; ++b) {
        regions.push_back(around_edge(simplex[a], simplex[b], width));
      }
    }
    if (simplex.size() == 3) {
      regions.push_back({{simplex[0], simplex[1], simplex[2]}, width});
    }
  }
  for (const auto& [primitive, corners] : primitives) {
    const Vector3 middle = mean_point(corners);
    regions.push_back({{middle}, width + (corners.front() - middle).norm()});
  }
  return regions;
}

/// Balls midway between each point from `first` on and its nearest others. A bridge lies between
/// peaks, a membrane between bridges, and a pit between membranes.
inline std::vector<Region> regions_between(const Path& points, std::size_t first,
                                           std::size_t neighbours) {
  std::vector<Region> regions;
  Path others = points;
  const auto count = static_cast<std::ptrdiff_t>(std::min(neighbours + 1, points.size()));
  for (std::size_t k = first; k < points.size(); ++k) {
    const auto distance = [&](const Vector3& other) { return (other - points[k]).norm(); };
    std::ranges::partial_sort(others, others.begin() + count, {}, distance);
    for (const Vector3& other : std::span(others.begin() + 1, others.begin() + count)) {
      regions.push_back({{(points[k] + other) / 2}, distance(other)});
    }
  }
  return regions;
}

}  // namespace sinew::detail::guided
