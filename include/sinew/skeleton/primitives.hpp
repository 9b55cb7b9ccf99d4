#pragma once

#include <algorithm>
#include <concepts>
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

struct Point {
  Vector3 position;

  [[nodiscard]] std::vector<Simplex> simplices(double /*tolerance*/) const { return {{position}}; }
};

struct Segment {
  Vector3 a;
  Vector3 b;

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
    const double longest = std::max({(b - a).norm(), (c - b).norm(), (a - c).norm()});
    if ((b - a).cross(c - a).norm() <= 1e-12 * longest * longest) {
      throw InputError("the triangle has no area; expected three corners that are not in line");
    }
  }
};

/// A chain of segments. A skeleton stores each as a primitive of its own.
struct Polyline {
  Path points;
};

}  // namespace sinew
