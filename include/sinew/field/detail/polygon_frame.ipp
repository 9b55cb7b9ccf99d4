#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/polygon_frame.hpp"

namespace sinew::detail {

SINEW_INLINE PolygonFrame::PolygonFrame(std::span<const Vector3> corners, double s)
    : origin(corners.front()) {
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

SINEW_INLINE PolygonFrame::PolygonFrame(Vector3 point, const Vector3& direction)
    : origin(std::move(point)), normal(direction.stableNormalized()), area(infinity) {}

SINEW_INLINE void PolygonFrame::add_edge(const Vector3& start, const Vector3& step) {
  edges.push_back({start, step.normalized(), step.normalized().cross(normal), step.norm()});
  perimeter += step.norm();
}

}  // namespace sinew::detail
