#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <variant>

#include "sinew/skeleton/skeleton.hpp"

// The Cauchy field from its definition, in long double. It shares no formula with the library.

namespace support::quadrature {

using Real = long double;
using Vector = Eigen::Matrix<Real, 3, 1>;
using Matrix = Eigen::Matrix<Real, 3, 3>;

struct Derivatives {
  Real value = 0;
  Vector gradient = Vector::Zero();
  Matrix hessian = Matrix::Zero();
  std::array<Matrix, 3> third = {Matrix::Zero(), Matrix::Zero(), Matrix::Zero()};

  /// Adds `weight` times (1 + s² |x|²)⁻².
  void add_kernel(const Vector& x, Real s, Real weight) {
    const Real u = 1 / (1 + s * s * x.squaredNorm());
    const Real k0 = weight * u * u;
    const Real k1 = -4 * s * s * u * k0;
    const Real k2 = -6 * s * s * u * k1;
    const Real k3 = -8 * s * s * u * k2;
    value += k0;
    gradient += k1 * x;
    for (int i = 0; i < 3; ++i) {
      hessian(i, i) += k1;
      Matrix& slice = third[static_cast<std::size_t>(i)];
      for (int j = 0; j < 3; ++j) {
        hessian(i, j) += k2 * x[i] * x[j];
        slice(j, j) += k2 * x[i];
        slice(i, j) += k2 * x[j];
        slice(j, i) += k2 * x[j];
        slice.col(j) += (k3 * x[i] * x[j]) * x;
      }
    }
  }
};

struct Node {
  Real position = 0;
  Real weight = 0;
};

/// The 12-point Gauss-Legendre rule on [-1, 1].
inline std::array<Node, 12> make_rule() {
  constexpr Real n = 12;
  std::array<Node, 12> rule;
  for (std::size_t k = 0; k < rule.size(); ++k) {
    Real x = std::cos(std::numbers::pi_v<Real> * (static_cast<Real>(k) + 0.75L) / (n + 0.5L));
    for (int step = 0; step < 8; ++step) {
      Real below = 0;
      Real legendre = 1;
      for (int degree = 1; degree <= n; ++degree) {
        const Real above = ((2 * degree - 1) * x * legendre - (degree - 1) * below) / degree;
        below = legendre;
        legendre = above;
      }
      const Real slope = n * (below - x * legendre) / (1 - x * x);
      rule[k] = {x, 2 / ((1 - x * x) * slope * slope)};
      x -= legendre / slope;
    }
  }
  return rule;
}

/// Calls `visit(t, weight)` for the nodes of a rule on [from, to]. `clearance(t)` is how far the
/// integrand's nearest complex pole is from t; each panel is shorter than that.
template <std::invocable<Real> Clearance, std::invocable<Real, Real> Visit>
void for_each_node(Real from, Real to, const Clearance& clearance, const Visit& visit) {
  static const std::array<Node, 12> rule = make_rule();
  const Real middle = (from + to) / 2;
  const Real half = (to - from) / 2;
  if (3 * half > clearance(middle)) {
    for_each_node(from, middle, clearance, visit);
    for_each_node(middle, to, clearance, visit);
    return;
  }
  for (const Node& node : rule) {
    visit(middle + half * node.position, half * node.weight);
  }
}

/// Adds `weight` times the kernel's mean over the offsets from `start` to `start + step`.
inline void add_line(Derivatives& sum, const Vector& start, const Vector& step, Real s,
                     Real weight) {
  const auto clearance = [&](Real t) {
    return std::hypot(1 / s, (start + t * step).norm()) / step.norm();
  };
  for_each_node(0, 1, clearance,
                [&](Real t, Real share) { sum.add_kernel(start + t * step, s, weight * share); });
}

inline Vector difference(const sinew::Vector3& a, const sinew::Vector3& b) {
  return a.cast<Real>() - b.cast<Real>();
}

inline void add(Derivatives& sum, const sinew::Point& point, const sinew::Style& style,
                const sinew::Vector3& place) {
  sum.add_kernel(difference(place, point.position), style.s, style.weight);
}

inline void add(Derivatives& sum, const sinew::Segment& segment, const sinew::Style& style,
                const sinew::Vector3& place) {
  const Vector step = difference(segment.a, segment.b);
  add_line(sum, difference(place, segment.a), step, style.s, style.weight * step.norm());
}

/// Sweeps the triangle with lines parallel to its side bc.
inline void add(Derivatives& sum, const sinew::Triangle& triangle, const sinew::Style& style,
                const sinew::Vector3& place) {
  const Vector apex = difference(place, triangle.a);
  const Vector side = difference(triangle.a, triangle.b);
  const Vector base = difference(triangle.b, triangle.c);
  const auto clearance = [&](Real u) {
    const Vector start = apex + u * side;
    const Real nearest = std::clamp<Real>(-start.dot(base) / base.squaredNorm(), 0, u);
    return std::hypot(1 / Real{style.s}, (start + nearest * base).norm()) /
           std::max(side.norm(), (side + base).norm());
  };
  const Real weight = style.weight * side.cross(base).norm();
  for_each_node(0, 1, clearance, [&](Real u, Real share) {
    Derivatives line;  // Summed apart, which keeps the rounding of a long sum small.
    add_line(line, apex + u * side, u * base, style.s, weight * u * share);
    sum.value += line.value;
    sum.gradient += line.gradient;
    sum.hessian += line.hessian;
    for (std::size_t k = 0; k < 3; ++k) {
      sum.third[k] += line.third[k];
    }
  });
}

/// The field of a skeleton of points, segments and triangles.
inline Derivatives integrate(const sinew::Skeleton& skeleton, const sinew::Vector3& place) {
  Derivatives sum;
  for (const auto& [shape, style] : skeleton) {
    if (const auto* point = std::get_if<sinew::Point>(&shape)) {
      add(sum, *point, style, place);
    } else if (const auto* segment = std::get_if<sinew::Segment>(&shape)) {
      add(sum, *segment, style, place);
    } else {
      add(sum, std::get<sinew::Triangle>(shape), style, place);
    }
  }
  return sum;
}

}  // namespace support::quadrature
