#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/core/detail/box_tree.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/skeleton/simplex.hpp"

namespace sinew::detail::nerve {

/// A simplex thinner than this, against its length, has no reliable inside: only its border counts.
inline constexpr double flatness = 1e-12;

inline Box padded(const Box& box, double margin) {
  return {box.min() - Vector3::Constant(margin), box.max() + Vector3::Constant(margin)};
}

inline BoxTree tree_of(const std::vector<Simplex>& simplices) {
  std::vector<Box> boxes;
  boxes.reserve(simplices.size());
  for (const Simplex& simplex : simplices) {
    boxes.push_back(simplex.bounds());
  }
  return BoxTree(std::move(boxes));
}

/// The normal by the right-hand rule, as long as twice the area.
inline Vector3 area_normal(const Simplex& triangle) {
  return (triangle[1] - triangle[0]).cross(triangle[2] - triangle[0]);
}

inline double longest_side(const Simplex& triangle) {
  return std::max({(triangle[1] - triangle[0]).norm(), (triangle[2] - triangle[1]).norm(),
                   (triangle[0] - triangle[2]).norm()});
}

/// Positive where `point` is on the inner side of the side that starts at corner `k`.
inline double inwardness(const Simplex& triangle, const Vector3& normal, std::size_t k,
                         const Vector3& point) {
  return (triangle[(k + 1) % 3] - triangle[k]).cross(point - triangle[k]).dot(normal);
}

inline double distance_to_segment(const Vector3& a, const Vector3& b, const Vector3& point) {
  const Vector3 step = b - a;
  const Vector3 offset = point - a;
  const double along = offset.dot(step);
  if (along <= 0) {
    return offset.norm();
  }
  return (offset - std::min(along / step.squaredNorm(), 1.0) * step).norm();
}

inline double distance_to_triangle(const Simplex& triangle, const Vector3& point) {
  const Vector3 normal = area_normal(triangle);
  bool is_over_inside = true;
  for (std::size_t k = 0; k < 3 && is_over_inside; ++k) {
    is_over_inside = inwardness(triangle, normal, k, point) > 0;
  }
  if (is_over_inside && normal.norm() > flatness * square(longest_side(triangle))) {
    return std::abs(normal.dot(point - triangle[0])) / normal.norm();
  }
  return std::min({distance_to_segment(triangle[0], triangle[1], point),
                   distance_to_segment(triangle[1], triangle[2], point),
                   distance_to_segment(triangle[2], triangle[0], point)});
}

inline double distance_to_tetrahedron(const Simplex& solid, const Vector3& point) {
  double nearest = infinity;
  bool is_inside = true;
  for (std::size_t k = 0; k < 4; ++k) {
    const Simplex face{solid[(k + 1) % 4], solid[(k + 2) % 4], solid[(k + 3) % 4]};
    const Vector3 normal = area_normal(face);
    const double apex_side = normal.dot(solid[k] - face[0]);
    const double point_side = normal.dot(point - face[0]);
    const bool has_volume = std::abs(apex_side) > flatness * std::pow(longest_side(face), 3);
    is_inside = is_inside && has_volume && (apex_side > 0) == (point_side > 0);
    nearest = std::min(nearest, distance_to_triangle(face, point));
  }
  return is_inside ? 0 : nearest;
}

/// The distance from `point` to the nearest point of a simplex, which may be degenerate.
inline double distance_to(const Simplex& simplex, const Vector3& point) {
  switch (simplex.size()) {
    case 1:
      return (point - simplex[0]).norm();
    case 2:
      return distance_to_segment(simplex[0], simplex[1], point);
    case 3:
      return distance_to_triangle(simplex, point);
    default:
      return distance_to_tetrahedron(simplex, point);
  }
}

}  // namespace sinew::detail::nerve
