#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

// An offset runs from the nearest point of a shape to the given point. It is computed from
// differences alone, so it keeps its digits far from the origin.

/// The share of the way from a to b at which that segment is nearest to a point; 0 if a is b.
inline double nearest_share(const Vector3& a, const Vector3& b, const Vector3& point) {
  const double along = (point - a).dot(b - a);
  return along <= 0 ? 0 : std::min(along / (b - a).squaredNorm(), 1.0);
}

inline Vector3 offset_from_segment(const Vector3& a, const Vector3& b, const Vector3& point) {
  return point - a - nearest_share(a, b, point) * (b - a);
}

inline double distance_to_segment(const Vector3& a, const Vector3& b, const Vector3& point) {
  return offset_from_segment(a, b, point).norm();
}

/// Positive where `point`, seen against `normal`, is to the left of the line from a to b.
inline double leftness(const Vector3& a, const Vector3& b, const Vector3& normal,
                       const Vector3& point) {
  return (b - a).cross(point - a).dot(normal);
}

/// From a convex polygon that runs anticlockwise about a normal of any length. If that is zero,
/// only the border counts, which may then be a segment or a point.
inline Vector3 offset_from_polygon(std::span<const Vector3> corners, const Vector3& normal,
                                   const Vector3& point) {
  Vector3 best = point - corners.front();
  double least = infinity;
  const Vector3* from = &corners.back();
  for (const Vector3& to : corners) {
    if (leftness(*from, to, normal, point) <= 0) {
      const Vector3 offset = offset_from_segment(*from, to, point);
      if (const double gap = offset.squaredNorm(); gap < least) {
        least = gap;
        best = offset;
      }
    }
    from = &to;
  }
  return least < infinity ? best : Vector3(normal.dot(best) / normal.squaredNorm() * normal);
}

/// Whether the step from a to b meets a triangle, grown by the share `slack` of its size.
inline bool pierces(const Vector3& a, const Vector3& b, const std::array<Vector3, 3>& triangle,
                    double slack) {
  const Vector3 u = triangle[1] - triangle[0];
  const Vector3 v = triangle[2] - triangle[0];
  const Vector3 normal = u.cross(v);
  const double height_a = normal.dot(a - triangle[0]);
  const double height_b = normal.dot(b - triangle[0]);
  if ((height_a > 0) == (height_b > 0)) {
    return false;
  }
  const Vector3 hit = a - triangle[0] + height_a / (height_a - height_b) * (b - a);
  const double share_u = hit.cross(v).dot(normal) / normal.squaredNorm();
  const double share_v = u.cross(hit).dot(normal) / normal.squaredNorm();
  return share_u >= -slack && share_v >= -slack && share_u + share_v <= 1 + slack;
}

}  // namespace sinew::detail
