#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// A polygon as the divergence theorem sees it: a normal, and edges that run anticlockwise
/// about it. Lengths and the area are in kernel widths; places are in the user's units.
struct PolygonFrame {
  struct Edge {
    Vector3 start;
    Vector3 axis;
    Vector3 outward;
    double length = 0;
  };

  PolygonFrame(std::span<const Vector3> corners, double s) : origin(corners.front()) {
    Vector3 twice_area = Vector3::Zero();
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const Vector3 step = s * (corners[(k + 1) % corners.size()] - corners[k]);
      edges.push_back({corners[k], step.normalized(), Vector3::Zero(), step.norm()});
      twice_area += (s * (corners[k] - origin)).cross(step);
      perimeter += step.norm();
    }
    area = twice_area.norm() / 2;
    // On a sliver the cross product is inexact; what matters is that the long edges lie flat.
    const auto shorter = [](const Edge& a, const Edge& b) { return a.length < b.length; };
    const Vector3& longest = std::max_element(edges.begin(), edges.end(), shorter)->axis;
    normal = (twice_area - twice_area.dot(longest) * longest).normalized();
    for (Edge& edge : edges) {
      edge.outward = edge.axis.cross(normal);
    }
  }

  /// A whole plane: a polygon with no edges.
  PolygonFrame(Vector3 point, const Vector3& direction)
      : origin(std::move(point)), normal(direction.stableNormalized()), area(infinity) {}

  /// `step` is in kernel widths.
  void add_edge(const Vector3& start, const Vector3& step) {
    edges.push_back({start, step.normalized(), step.normalized().cross(normal), step.norm()});
    perimeter += step.norm();
  }

  std::vector<Edge> edges;
  Vector3 origin;
  Vector3 normal;
  double area = 0;
  double perimeter = 0;
  bool convex = true;
  int layers = 1;   ///< At least the number of times that it covers any point.
  double warp = 0;  ///< How far the true sheet may be from the plane.
};

}  // namespace sinew::detail
