#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>

#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/facet.hpp"

namespace sinew::detail::mould {

/// Axes whose z is the pull. Their x follows the world's axis that is most across it.
inline OrientedBox pull_frame(const Vector3& pull, const Vector3& origin) {
  if (!pull.allFinite() || pull.isZero(0)) {
    throw InputError("the pull is " + to_text(pull) + "; expected a direction");
  }
  const Vector3 z = (pull / pull.cwiseAbs().maxCoeff()).normalized();
  Eigen::Index axis = 0;
  z.cwiseAbs().minCoeff(&axis);
  const Vector3 x = (Vector3(Vector3::Unit(axis)) - z[axis] * z).normalized();
  OrientedBox frame{.centre = origin};
  frame.axes << x, z.cross(x), z;
  return frame;
}

/// Seen along the pull.
inline Vector3 flat(const Vector3& v) {
  return {v.x(), v.y(), 0};
}

inline Vector3 left_of(const Vector3& v) {
  return {-v.y(), v.x(), 0};
}

/// Positive if b points to the left of a.
inline double turn(const Vector3& a, const Vector3& b) {
  return a.x() * b.y() - a.y() * b.x();
}

/// Of the angle from a to b; 0 if either has no length.
inline double sine(const Vector3& a, const Vector3& b) {
  const double lengths = std::sqrt(flat(a).squaredNorm() * flat(b).squaredNorm());
  return lengths > 0 ? turn(a, b) / lengths : 0;
}

/// `nearest_share`, seen along the pull.
inline double flat_share(const Vector3& a, const Vector3& b, const Vector3& point) {
  return nearest_share(flat(a), flat(b), flat(point));
}

inline double flat_distance(const Vector3& a, const Vector3& b, const Vector3& point) {
  return distance_to_segment(flat(a), flat(b), flat(point));
}

/// Of a facet's plane over a point of the plan. It must not be upright.
inline double height_at(const Facet& facet, const Vector3& point) {
  return facet.corners[0].z() - flat(facet.normal).dot(point - facet.corners[0]) / facet.normal.z();
}

inline Vector3 raised(const Vector3& point, double height) {
  return {point.x(), point.y(), height};
}

/// The least range that holds both.
inline Range hull(const Range& a, const Range& b) {
  return {std::min(a.lower, b.lower), std::max(a.upper, b.upper)};
}

/// Of negative width if they do not meet.
inline Range common(const Range& a, const Range& b) {
  return {std::max(a.lower, b.lower), std::min(a.upper, b.upper)};
}

/// The plan of a box, anticlockwise.
inline Path rim_of(const Box& box) {
  const Vector3 low = flat(box.min());
  const Vector3 high = flat(box.max());
  return {low, {high.x(), low.y(), 0}, high, {low.x(), high.y(), 0}};
}

/// A polygon within a circle of the plan, anticlockwise.
inline Path circle_of(const Vector3& centre, double radius) {
  constexpr int sides = 48;
  Path loop(sides);
  for (int k = 0; k < sides; ++k) {
    const double angle = 2 * std::numbers::pi * k / sides;
    loop[static_cast<std::size_t>(k)] =
        flat(centre) + radius * Vector3(std::cos(angle), std::sin(angle), 0);
  }
  return loop;
}

/// Directions that cover the upper hemisphere evenly, from its rim to its pole.
inline Path hemisphere(std::size_t count) {
  Path ways(count);
  for (std::size_t k = 0; k < count; ++k) {
    const double z = (static_cast<double>(k) + 0.5) / static_cast<double>(count);
    const double angle = 2 * std::numbers::pi * std::numbers::phi * static_cast<double>(k);
    ways[k] = {std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z};
  }
  return ways;
}

/// The directions in which some vectors spread least, more and most, from the sum of their squares.
inline Matrix3 principal_ways(const Matrix3& spread) {
  return Eigen::SelfAdjointEigenSolver<Matrix3>().computeDirect(spread).eigenvectors();
}

/// Without its normals.
inline Mesh in_frame(const OrientedBox& frame, Mesh mesh) {
  std::ranges::for_each(mesh.vertices, [&](Vector3& vertex) { vertex = frame.to_local(vertex); });
  mesh.normals.clear();
  return mesh;
}

inline void place_in(const OrientedBox& frame, Path& points) {
  std::ranges::for_each(points, [&](Vector3& point) { point = frame.to_world(point); });
}

}  // namespace sinew::detail::mould
