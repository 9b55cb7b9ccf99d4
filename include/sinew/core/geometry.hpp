#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>
#include <array>
#include <limits>
#include <vector>

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(_M_FP_FAST) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__ > 0)
#error \
    "Sinew's proofs need IEEE arithmetic: compile this file without -ffast-math, or add -fno-fast-math"
#endif

namespace sinew {

using Vector3 = Eigen::Vector3d;
using Matrix3 = Eigen::Matrix3d;
using Box = Eigen::AlignedBox3d;

/// A chain of straight steps. A closed path repeats its first point at the end.
using Path = std::vector<Vector3>;

/// The numbers of pieces, loops and voids of a shape.
using Betti = std::array<int, 3>;

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A closed range of numbers; by default, all of them.
struct Range {
  double lower = -infinity;
  double upper = infinity;

  [[nodiscard]] bool contains(double value) const { return lower <= value && value <= upper; }
  [[nodiscard]] double middle() const { return (lower + upper) / 2; }
  [[nodiscard]] double width() const { return upper - lower; }
};

struct Ball {
  Vector3 centre = Vector3::Zero();
  double radius = 0;

  [[nodiscard]] bool contains(const Vector3& point) const {
    return (point - centre).squaredNorm() <= radius * radius;
  }
  [[nodiscard]] Box bounds() const {
    const Vector3 reach(radius, radius, radius);
    return {centre - reach, centre + reach};
  }
};

/// The points `centre + axes * u` with `|u[k]| <= half[k]`. The axes are orthonormal columns.
struct OrientedBox {
  Vector3 centre = Vector3::Zero();
  Vector3 half = Vector3::Zero();
  Matrix3 axes = Matrix3::Identity();

  [[nodiscard]] Vector3 to_local(const Vector3& point) const {
    return axes.transpose() * (point - centre);
  }
  [[nodiscard]] Vector3 to_world(const Vector3& local) const {
    return centre + Vector3(axes * local);
  }
  [[nodiscard]] Box bounds() const {
    const Vector3 reach = Matrix3(axes.cwiseAbs()) * half;
    return {centre - reach, centre + reach};
  }
};

namespace detail {

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();

constexpr double square(double x) {
  return x * x;
}

inline Box padded(const Box& box, double margin) {
  const Vector3 reach(margin, margin, margin);
  return {box.min() - reach, box.max() + reach};
}

}  // namespace detail
}  // namespace sinew
