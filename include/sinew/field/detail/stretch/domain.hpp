#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "sinew/skeleton/detail/stretch_map.hpp"

// With A the map to where a kernel is round and G = AᵀA, a point y of the skeleton adds a positive
// multiple of G (y - x) to the gradient at x. Where the G differ, their sum can vanish outside the
// skeleton's convex hull.
//
// - Along an axis that is an eigenvector of every G, the field still falls beyond the hull.
// - Along the ray from a centre o, it falls wherever |A (x - o)| > |A (y - o)| for every y and A.

namespace sinew::detail {

/// To well within the margin of a hull's box.
inline bool is_principal(const StretchMap& map, const Vector3& axis) {
  const Vector3 turned = map.to_round.transpose() * map.round(axis);
  return turned.cross(axis).norm() <= 1e-10 * turned.dot(axis);
}

/// At least |A (y - o)|, for y in a box about o.
inline double round_radius(const StretchMap& map, const OrientedBox& box) {
  double radius = 0;
  for (const double x : {-1, 1}) {
    for (const double y : {-1, 1}) {
      const Vector3 corner = box.axes * box.half.cwiseProduct(Vector3(x, y, 1));
      radius = std::max(radius, map.round(corner).norm());
    }
  }
  return radius;
}

/// The domain of a field whose skeleton lies in `hull`, and whose kernels have these stretches. It
/// leaves room for the sweep's tilt, which moves a critical point further along a stretch.
inline OrientedBox stretched_domain(const OrientedBox& hull, std::span<const StretchMap> maps) {
  Vector3 reach = Vector3::Zero();
  std::array<bool, 3> principal = {true, true, true};
  for (const StretchMap& map : maps) {
    const double radius = round_radius(map, hull);
    for (Eigen::Index k = 0; k < 3; ++k) {
      const Vector3 axis = hull.axes.col(k);
      reach[k] = std::max(reach[k], radius * (map.from_round.transpose() * axis).norm());
      principal.at(static_cast<std::size_t>(k)) &= is_principal(map, axis);
    }
  }
  double room = 1;
  for (Eigen::Index k = 0; k < 3; ++k) {
    const bool is_tilted = hull.half[k] > 1e-4 * hull.half.maxCoeff();
    room = std::max(room, is_tilted ? reach[k] / (2 * hull.half.norm()) : 1);
  }
  OrientedBox domain = hull;
  for (Eigen::Index k = 0; k < 3; ++k) {
    domain.half[k] =
        principal.at(static_cast<std::size_t>(k)) ? room * hull.half[k] : 1.25 * reach[k];
  }
  return domain;
}

}  // namespace sinew::detail
