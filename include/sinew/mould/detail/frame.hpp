#pragma once

#include <cmath>

#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/nearest.hpp"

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

}  // namespace sinew::detail::mould
