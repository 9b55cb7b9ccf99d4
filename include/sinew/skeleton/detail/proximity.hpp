#pragma once

#include <algorithm>
#include <array>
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

/// From the nearest point of a triangle, which may be degenerate.
inline Vector3 offset_from_triangle(const Simplex& triangle, const Vector3& point) {
  const Vector3 normal = area_normal(triangle);
  const bool has_area = normal.norm() > least_thickness * square(longest_side(triangle));
  return offset_from_polygon(triangle.corners(), has_area ? normal : Vector3(0, 0, 0), point);
}

/// A bit for each face of a tetrahedron that may be nearest to a point. From outside, that is one
/// that the point sees, unless the solid is too thin to tell.
inline unsigned faces_towards(const Simplex& solid, const Vector3& point) {
  const std::array<Vector3, 3> edges = {solid[1] - solid[0], solid[2] - solid[0],
                                        solid[3] - solid[0]};
  const double volume = edges[0].cross(edges[1]).dot(edges[2]);
  const double size = edges[0].lpNorm<1>() + edges[1].lpNorm<1>() + edges[2].lpNorm<1>();
  unsigned seen = 0;
  double rest = 1;  // The barycentric coordinate of corner 0.
  for (unsigned k = 0; k < 3 && std::abs(volume) > 1e-6 * size * size * size; ++k) {
    const double share =
        edges[(k + 1) % 3].cross(edges[(k + 2) % 3]).dot(point - solid[0]) / volume;
    seen |= share < 0 ? 2U << k : 0;
    rest -= share;
  }
  seen |= rest < 0 ? 1 : 0;
  return seen == 0 ? 15 : seen;
}

/// From the nearest point of a simplex, which may be degenerate. Of a solid, only the faces count.
inline Vector3 offset_from(const Simplex& simplex, const Vector3& point) {
  if (simplex.size() <= 2) {
    return offset_from_segment(simplex[0], simplex[simplex.size() - 1], point);
  }
  if (simplex.size() == 3) {
    return offset_from_triangle(simplex, point);
  }
  const unsigned faces = faces_towards(simplex, point);
  Vector3 best = point - simplex[0];
  for (unsigned k = 0; k < 4; ++k) {
    if ((faces >> k & 1U) != 0) {
      const Vector3 offset = offset_from_triangle(face_opposite(simplex, k), point);
      best = offset.squaredNorm() < best.squaredNorm() ? offset : best;
    }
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
    if ((apex > 0) != (normal.dot(point - face[0]) > 0) ||
        std::abs(apex) <= least_thickness * std::pow(longest_side(face), 3)) {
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
