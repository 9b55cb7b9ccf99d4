#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/skeleton/simplex.hpp"

namespace sinew::detail {

/// A simplex thinner than this, against its length, has no reliable inside: only its border counts.
inline constexpr double least_thickness = 1e-12;

inline BoxTree tree_of(const std::vector<Simplex>& simplices) {
  return {simplices, [](const Simplex& simplex) { return simplex.bounds(); }};
}

/// The normal by the right-hand rule, as long as twice the area.
inline Vector3 area_normal(const Simplex& triangle) {
  return (triangle[1] - triangle[0]).cross(triangle[2] - triangle[0]);
}

inline double longest_side(const Simplex& triangle) {
  return std::sqrt(std::max({(triangle[1] - triangle[0]).squaredNorm(),
                             (triangle[2] - triangle[1]).squaredNorm(),
                             (triangle[0] - triangle[2]).squaredNorm()}));
}

/// Positive where `point` is on the inner side of the side that starts at corner `k`.
inline double inwardness(const Simplex& triangle, const Vector3& normal, std::size_t k,
                         const Vector3& point) {
  return leftness(triangle[k], triangle[(k + 1) % 3], normal, point);
}

/// The face of a tetrahedron that lies opposite corner k.
inline Simplex face_opposite(const Simplex& solid, std::size_t k) {
  return {solid[(k + 1) % 4], solid[(k + 2) % 4], solid[(k + 3) % 4]};
}

/// From the nearest point of a simplex, which may be degenerate. Of a solid, only the faces count.
inline Vector3 offset_from(const Simplex& simplex, const Vector3& point) {
  if (simplex.size() <= 2) {
    return offset_from_segment(simplex[0], simplex[simplex.size() - 1], point);
  }
  if (simplex.size() == 3) {
    const Vector3 normal = area_normal(simplex);
    const bool has_area = normal.norm() > least_thickness * square(longest_side(simplex));
    return offset_from_polygon(simplex.corners(), has_area ? normal : Vector3(0, 0, 0), point);
  }
  Vector3 best = point - simplex[0];
  for (std::size_t k = 0; k < 4; ++k) {
    const Vector3 offset = offset_from(face_opposite(simplex, k), point);
    best = offset.squaredNorm() < best.squaredNorm() ? offset : best;
  }
  return best;
}

/// The point of a simplex that is nearest to `point`. Of a solid, it is the nearest on its surface.
inline Vector3 closest_point(const Simplex& simplex, const Vector3& point) {
  return point - offset_from(simplex, point);
}

inline bool is_in_solid(const Simplex& solid, const Vector3& point) {
  for (std::size_t k = 0; k < 4; ++k) {
    const Simplex face = face_opposite(solid, k);
    const Vector3 normal = area_normal(face);
    const double apex = normal.dot(solid[k] - face[0]);
    if (std::abs(apex) <= least_thickness * std::pow(longest_side(face), 3) ||
        (apex > 0) != (normal.dot(point - face[0]) > 0)) {
      return false;
    }
  }
  return true;
}

/// Zero within a solid.
inline double distance_to(const Simplex& simplex, const Vector3& point) {
  return simplex.size() == 4 && is_in_solid(simplex, point) ? 0
                                                            : offset_from(simplex, point).norm();
}

}  // namespace sinew::detail
