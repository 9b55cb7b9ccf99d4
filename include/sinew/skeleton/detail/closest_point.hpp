#pragma once

#include <algorithm>
#include <cstddef>

#include "sinew/skeleton/detail/nerve/proximity.hpp"

namespace sinew::detail {

inline Vector3 closest_on_segment(const Vector3& a, const Vector3& b, const Vector3& point) {
  const double along = (point - a).dot(b - a);
  return along <= 0 ? a : Vector3(a + std::min(along / (b - a).squaredNorm(), 1.0) * (b - a));
}

/// The point of a simplex that is nearest to `point`. Of a solid, it is the nearest on its surface.
inline Vector3 closest_point(const Simplex& simplex, const Vector3& point) {
  if (simplex.size() <= 2) {
    return closest_on_segment(simplex[0], simplex[simplex.size() - 1], point);
  }
  if (simplex.size() == 3) {
    const Vector3 normal = nerve::area_normal(simplex);
    const auto within = [&](std::size_t k) {
      return nerve::inwardness(simplex, normal, k, point) > 0;
    };
    if (within(0) && within(1) && within(2)) {
      return point - normal.dot(point - simplex[0]) / normal.squaredNorm() * normal;
    }
  }
  Vector3 best = simplex[0];
  for (std::size_t k = 0; k < simplex.size(); ++k) {
    const auto corner = [&](std::size_t j) { return simplex[(k + j) % simplex.size()]; };
    const Simplex facet = simplex.size() == 3 ? Simplex{corner(0), corner(1)}
                                              : Simplex{corner(0), corner(1), corner(2)};
    const Vector3 candidate = closest_point(facet, point);
    best = (candidate - point).squaredNorm() < (best - point).squaredNorm() ? candidate : best;
  }
  return best;
}

}  // namespace sinew::detail
