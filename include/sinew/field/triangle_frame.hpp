#pragma once

#include <array>
#include <cstddef>

#include "sinew/core/geometry.hpp"
#include "sinew/skeleton/primitives.hpp"

namespace sinew::detail {

/// A triangle as the divergence theorem sees it: a normal, and three edges that run anticlockwise
/// about it. Lengths and the area are in kernel widths; places are in the user's units.
struct TriangleFrame {
  struct Edge {
    Vector3 start;
    Vector3 axis;
    Vector3 outward;
    double length = 0;
  };

  TriangleFrame(const Triangle& triangle, double s) {
    const std::array<Vector3, 3> corners = {triangle.a, triangle.b, triangle.c};
    const Vector3 twice_area = (s * (triangle.b - triangle.a)).cross(s * (triangle.c - triangle.a));
    area = twice_area.stableNorm() / 2;
    // On a sliver the cross product is inexact; what matters is that the long edges lie flat.
    const Vector3 longest = longest_edge(corners).stableNormalized();
    normal = (twice_area - twice_area.dot(longest) * longest).stableNormalized();
    for (std::size_t k = 0; k < 3; ++k) {
      const Vector3 step = corners[(k + 1) % 3] - corners[k];
      const Vector3 axis = step.stableNormalized();
      edges[k] = {corners[k], axis, axis.cross(normal), s * step.stableNorm()};
    }
  }

  [[nodiscard]] double perimeter() const {
    return edges[0].length + edges[1].length + edges[2].length;
  }

  std::array<Edge, 3> edges;
  Vector3 normal;
  double area;

 private:
  static Vector3 longest_edge(const std::array<Vector3, 3>& corners) {
    Vector3 longest = corners[0] - corners[2];
    for (std::size_t k = 0; k < 2; ++k) {
      if ((corners[k + 1] - corners[k]).norm() > longest.norm()) {
        longest = corners[k + 1] - corners[k];
      }
    }
    return longest;
  }
};

}  // namespace sinew::detail
