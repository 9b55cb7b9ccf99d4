#pragma once

#include <algorithm>
#include <concepts>
#include <string>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/skeleton/simplex.hpp"

namespace sinew {

/// A shape that a skeleton can hold.
///
/// `simplices(tolerance)` returns pieces whose corners lie on the shape and whose union is within
/// `tolerance` of it. With an infinite tolerance they still show its size. A shape may also have
/// `validate()`, which throws InputError if it is degenerate.
template <class Shape>
concept Primitive = std::copyable<Shape> && requires(const Shape& shape, double tolerance) {
  { shape.simplices(tolerance) } -> std::same_as<std::vector<Simplex>>;
};

namespace detail {

/// Beyond these magnitudes the powers in the closed forms would overflow or vanish.
inline constexpr double largest_magnitude = 1e15;
inline constexpr double smallest_magnitude = 1e-15;

inline void require_place(const Vector3& point) {
  if (!point.allFinite() || point.cwiseAbs().maxCoeff() > largest_magnitude) {
    throw InputError("a corner lies at " + to_text(point) +
                     "; expected finite coordinates of at most 1e15");
  }
}

inline void require_direction(const std::string& name, const Vector3& direction) {
  if (!direction.allFinite() || direction.isZero(0)) {
    throw InputError(name + " is " + to_text(direction) + "; expected a direction");
  }
}

inline bool in_line(const Vector3& a, const Vector3& b, const Vector3& c) {
  const double longest = std::max({(b - a).norm(), (c - b).norm(), (a - c).norm()});
  return (b - a).cross(c - a).norm() <= 1e-12 * longest * longest;
}

}  // namespace detail

struct Point {
  Vector3 position;

  [[nodiscard]] std::vector<Simplex> simplices(double /*tolerance*/) const { return {{position}}; }
};

struct Segment {
  Vector3 a;
  Vector3 b;

  [[nodiscard]] double length() const { return (b - a).norm(); }
  [[nodiscard]] Vector3 at(double t) const { return a + t / length() * (b - a); }
  [[nodiscard]] std::vector<Simplex> simplices(double /*tolerance*/) const { return {{a, b}}; }

  void validate() const {
    if (a == b) {
      throw InputError("the segment has no length; expected two different ends");
    }
  }
};

struct Triangle {
  Vector3 a;
  Vector3 b;
  Vector3 c;

  [[nodiscard]] std::vector<Simplex> simplices(double /*tolerance*/) const { return {{a, b, c}}; }

  void validate() const {
    if (detail::in_line(a, b, c)) {
      throw InputError("the triangle has no area; expected three corners that are not in line");
    }
  }
};

/// A true solid, integrated by volume.
struct Tetrahedron {
  Vector3 a;
  Vector3 b;
  Vector3 c;
  Vector3 d;

  [[nodiscard]] std::vector<Simplex> simplices(double /*tolerance*/) const {
    return {{a, b, c, d}};
  }

  void validate() const {
    const double longest = std::max({(b - a).norm(), (c - a).norm(), (d - a).norm()});
    if (std::abs((b - a).cross(c - a).dot(d - a)) <= 1e-12 * longest * longest * longest) {
      throw InputError("the tetrahedron has no volume; expected four corners not in one plane");
    }
  }
};

}  // namespace sinew
