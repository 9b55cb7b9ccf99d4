#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <random>
#include <vector>

#include "sinew/skeleton/topology.hpp"

/// Skeletons whose topology is known, and ways of moving them that must not change it.
namespace topology_shapes {

using sinew::Simplex;
using sinew::Vector3;
using Shapes = std::vector<Simplex>;

/// A user's primitive that is one simplex of any size, even a degenerate one.
struct Hull {
  Simplex simplex;

  [[nodiscard]] Shapes simplices(double /*tolerance*/) const { return {simplex}; }
};

/// A user's curved primitive: the points centre + u cos t + v sin t.
struct Hoop {
  Vector3 centre;
  Vector3 u;
  Vector3 v;

  [[nodiscard]] Shapes simplices(double tolerance) const {
    // A chord that spans the angle a leaves the circle by r a² / 8.
    const double turn = 2 * std::numbers::pi;
    const int count = 4 + static_cast<int>(turn / std::sqrt(8 * tolerance / u.norm()));
    const auto at = [&](int k) -> Vector3 {
      return centre + std::cos(turn * k / count) * u + std::sin(turn * k / count) * v;
    };
    Shapes chords;
    for (int k = 0; k < count; ++k) {
      chords.push_back({at(k), at(k + 1)});
    }
    return chords;
  }
};

using Model = sinew::Skeleton::With<Hull, Hoop>;

/// Seeded numbers that are the same with every standard library.
class Dice {
 public:
  explicit Dice(unsigned seed) : engine_(seed) {}

  double uniform(double lower, double upper) {
    return lower + (upper - lower) * std::ldexp(static_cast<double>(engine_()), -32);
  }
  int below(int count) { return static_cast<int>(uniform(0, count)); }
  Vector3 point() { return Vector3{uniform(-1, 1), uniform(-1, 1), uniform(-1, 1)}; }
  sinew::Matrix3 rotation() {
    const Vector3 axis = point().normalized();
    return Eigen::AngleAxisd(uniform(0, 6), axis).toRotationMatrix();
  }

 private:
  std::mt19937 engine_;
};

/// A similarity, followed by rounding to 7 significant digits if asked.
struct Pose {
  sinew::Matrix3 linear = sinew::Matrix3::Identity();
  Vector3 shift = Vector3::Zero();
  bool rounds = false;

  [[nodiscard]] Vector3 operator()(const Vector3& point) const {
    Vector3 moved = linear * point + shift;
    for (double& x : moved) {
      if (rounds && std::abs(x) > 1e-100) {
        const double digit = std::pow(10.0, std::floor(std::log10(std::abs(x))) - 6);
        x = std::round(x / digit) * digit;
      }
    }
    return moved;
  }
};

/// As drawn; turned; turned far away; tiny; huge; and rounded.
inline std::vector<Pose> poses(Dice& dice) {
  return {{},
          {dice.rotation()},
          {dice.rotation(), 1e6 * dice.point()},
          {1e-6 * dice.rotation()},
          {1e6 * dice.rotation(), 1e6 * dice.point()},
          {dice.rotation(), dice.point(), true}};
}

inline Model model_of(const Shapes& shapes, const Pose& pose = {}) {
  Model model;
  for (const Simplex& shape : shapes) {
    const auto at = [&](std::size_t k) { return pose(shape[k % shape.size()]); };
    const std::array<Simplex, 4> by_size{Simplex{at(0)}, Simplex{at(0), at(1)},
                                         Simplex{at(0), at(1), at(2)},
                                         Simplex{at(0), at(1), at(2), at(3)}};
    model.add(Hull{by_size.at(shape.size() - 1)});
  }
  return model;
}

inline Shapes operator+(Shapes a, const Shapes& b) {
  a.insert(a.end(), b.begin(), b.end());
  return a;
}

inline Vector3 on_unit_circle(int k, int count) {
  const double angle = 2 * std::numbers::pi * k / count;
  return {std::cos(angle), std::sin(angle), 0};
}

inline Shapes polygon(int sides) {
  Shapes shapes;
  for (int k = 0; k < sides; ++k) {
    shapes.push_back({on_unit_circle(k, sides), on_unit_circle(k + 1, sides)});
  }
  return shapes;
}

inline Shapes cone(const Shapes& segments, const Vector3& apex) {
  Shapes shapes;
  for (const Simplex& segment : segments) {
    shapes.push_back({apex, segment[0], segment[1]});
  }
  return shapes;
}

inline Shapes parallelogram(const Vector3& corner, const Vector3& u, const Vector3& v) {
  return {{corner, corner + u, corner + u + v}, {corner, corner + u + v, corner + v}};
}

/// The six tetrahedra around the diagonal of a box.
inline Shapes solid_box(const Vector3& corner, const Vector3& size) {
  Shapes shapes;
  for (int first = 0; first < 3; ++first) {
    for (const int second : {(first + 1) % 3, (first + 2) % 3}) {
      const Vector3 step = corner + size[first] * Vector3::Unit(first);
      shapes.push_back({corner, step, step + size[second] * Vector3::Unit(second), corner + size});
    }
  }
  return shapes;
}

/// Unit struts between n³ nodes.
inline Shapes lattice(int n) {
  Shapes shapes;
  for (int k = 0; k < n * n * n; ++k) {
    const Vector3 node = Eigen::Vector3i(k % n, k / n % n, k / n / n).cast<double>();
    for (int axis = 0; axis < 3; ++axis) {
      if (node[axis] + 1 < n) {
        shapes.push_back({node, node + Vector3::Unit(axis)});
      }
    }
  }
  return shapes;
}

/// Whole walls that cross to enclose n³ unit chambers, and stick out by `overhang`.
inline Shapes walls(int n, double overhang) {
  Shapes shapes;
  for (int axis = 0; axis < 3; ++axis) {
    const Vector3 u = Vector3::Unit((axis + 1) % 3);
    const Vector3 v = Vector3::Unit((axis + 2) % 3);
    const double width = n + 2 * overhang;
    for (int k = 0; k <= n; ++k) {
      const Vector3 corner = k * Vector3::Unit(axis) - overhang * (u + v);
      shapes = shapes + parallelogram(corner, width * u, width * v);
    }
  }
  return shapes;
}

/// A torus of 2 n² triangles.
inline Shapes torus(int n) {
  const auto at = [&](int i, int j) -> Vector3 {
    const Vector3 tube = on_unit_circle(j, n);
    return (2 + tube.x()) * on_unit_circle(i, n) + tube.y() * Vector3::UnitZ();
  };
  Shapes shapes;
  for (int i = 0; i < n; ++i) {
    for (int j = 0; j < n; ++j) {
      shapes.push_back({at(i, j), at(i + 1, j), at(i + 1, j + 1)});
      shapes.push_back({at(i, j), at(i + 1, j + 1), at(i, j + 1)});
    }
  }
  return shapes;
}

}  // namespace topology_shapes
