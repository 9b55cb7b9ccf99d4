#pragma once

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

void require_place(const Vector3& point);
void require_direction(const std::string& name, const Vector3& direction);
bool in_line(const Vector3& a, const Vector3& b, const Vector3& c);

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

  void validate() const;
};

struct Triangle {
  Vector3 a;
  Vector3 b;
  Vector3 c;

  [[nodiscard]] std::vector<Simplex> simplices(double /*tolerance*/) const { return {{a, b, c}}; }

  void validate() const;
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

  void validate() const;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/skeleton/detail/primitives.ipp"
#endif
