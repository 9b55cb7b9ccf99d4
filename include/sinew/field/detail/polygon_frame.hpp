#pragma once

#include <span>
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

  PolygonFrame(std::span<const Vector3> corners, double s);

  /// A whole plane: a polygon with no edges.
  PolygonFrame(Vector3 point, const Vector3& direction);

  /// `step` is in kernel widths.
  void add_edge(const Vector3& start, const Vector3& step);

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

#ifndef SINEW_COMPILED
#include "sinew/field/detail/polygon_frame.ipp"
#endif
