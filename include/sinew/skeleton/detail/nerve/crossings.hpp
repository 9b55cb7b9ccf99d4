#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>

#include "sinew/core/geometry.hpp"
#include "sinew/skeleton/detail/proximity.hpp"
#include "sinew/skeleton/simplex.hpp"

// Where two simplices pass through each other. For nearly parallel ones the place is
// ill-conditioned, but it always lies on the first and close to the second, and that is all
// that is asked of it.

namespace sinew::detail::nerve {

/// The point `fraction` of the way along `edge`, if it is strictly between the ends and within
/// `tolerance` of `other`.
inline std::optional<Vector3> touching_point(const Simplex& edge, double fraction,
                                             const Simplex& other, double tolerance) {
  if (fraction <= 0 || fraction >= 1) {
    return std::nullopt;
  }
  const Vector3 point = edge[0] + fraction * (edge[1] - edge[0]);
  return distance_to(other, point) <= tolerance ? std::optional(point) : std::nullopt;
}

/// Where `edge` passes within `tolerance` of `other`, away from its own ends.
inline std::optional<Vector3> edge_crossing(const Simplex& edge, const Simplex& other,
                                            double tolerance) {
  const Vector3 direction = other[1] - other[0];
  const Vector3 normal = (edge[1] - edge[0]).cross(direction);
  if (normal.squaredNorm() == 0) {
    return std::nullopt;
  }
  const double fraction = (other[0] - edge[0]).cross(direction).dot(normal) / normal.squaredNorm();
  return touching_point(edge, fraction, other, tolerance);
}

/// Where `edge` pierces the plane of `face`, if that is within `tolerance` of the face.
inline std::optional<Vector3> face_crossing(const Simplex& edge, const Simplex& face,
                                            double tolerance) {
  const Vector3 normal = area_normal(face);
  const double rise = normal.dot(edge[1] - edge[0]);
  if (rise == 0) {
    return std::nullopt;
  }
  return touching_point(edge, normal.dot(face[0] - edge[0]) / rise, face, tolerance);
}

/// The chord that the plane of `other` cuts from `face`, if the face reaches more than `margin`
/// to each side of it.
inline std::optional<Simplex> plane_section(const Simplex& face, const Simplex& other,
                                            double margin) {
  const Vector3 normal = area_normal(other).normalized();
  const std::array<double, 3> heights{normal.dot(face[0] - other[0]),
                                      normal.dot(face[1] - other[0]),
                                      normal.dot(face[2] - other[0])};
  const auto [lowest, highest] = std::minmax({heights[0], heights[1], heights[2]});
  if (lowest >= -margin || highest <= margin) {
    return std::nullopt;
  }
  // One corner is alone on its side; the chord joins the two sides that leave it.
  const auto agree = [&](std::size_t a, std::size_t b) {
    return (heights[a] > 0) == (heights[b] > 0);
  };
  std::size_t lone = 0;
  while (!agree((lone + 1) % 3, (lone + 2) % 3)) {
    ++lone;
  }
  const auto cut_towards = [&](std::size_t k) -> Vector3 {
    return face[lone] + heights[lone] / (heights[lone] - heights[k]) * (face[k] - face[lone]);
  };
  return Simplex{cut_towards((lone + 1) % 3), cut_towards((lone + 2) % 3)};
}

/// The segment along which two faces cut through each other, if it is longer than `tolerance`.
inline std::optional<Simplex> face_intersection(const Simplex& face, const Simplex& other,
                                                double tolerance) {
  const std::optional<Simplex> section = plane_section(face, other, tolerance / 4);
  if (!section) {
    return std::nullopt;
  }
  const Vector3& start = (*section)[0];
  const Vector3& end = (*section)[1];
  const Vector3 normal = area_normal(other);
  Range inside{0, 1};
  for (std::size_t k = 0; k < 3; ++k) {
    const double at_start = inwardness(other, normal, k, start);
    const double at_end = inwardness(other, normal, k, end);
    if (at_start < 0 && at_end < 0) {
      return std::nullopt;
    }
    if (at_start < 0) {
      inside.lower = std::max(inside.lower, at_start / (at_start - at_end));
    } else if (at_end < 0) {
      inside.upper = std::min(inside.upper, at_start / (at_start - at_end));
    }
  }
  const Vector3 step = end - start;
  if (inside.width() * step.norm() <= tolerance) {
    return std::nullopt;
  }
  return Simplex{start + inside.lower * step, start + inside.upper * step};
}

}  // namespace sinew::detail::nerve
