#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numbers>
#include <vector>

#include "sinew/skeleton/primitives.hpp"

namespace sinew {

/// A smooth curve: `at(t)` is the point at arc length t, from 0 to `length()`. A primitive that is
/// also a Curve is integrated along it; any other over its simplices.
template <class C>
concept Curve = requires(const C& curve, double t) {
  { curve.length() } -> std::convertible_to<double>;
  { curve.at(t) } -> std::convertible_to<Vector3>;
};

/// Equal chords within `tolerance` of a curve whose curvature is at most `curvature`. None turns by
/// more than 30°.
template <Curve C>
std::vector<Simplex> chords(const C& curve, double curvature, double tolerance) {
  const double length = curve.length();
  const double by_sag = length * std::sqrt(curvature / (8 * tolerance));
  const double by_turn = length * curvature * 6 / std::numbers::pi;
  const double count = std::clamp(std::ceil(std::max(by_sag, by_turn)), 1.0, 1e6);
  std::vector<Simplex> result;
  Vector3 from = curve.at(0);
  for (std::size_t k = 1; k <= static_cast<std::size_t>(count); ++k) {
    const Vector3 to = curve.at(length * static_cast<double>(k) / count);
    result.push_back({from, to});
    from = to;
  }
  return result;
}

namespace detail {

/// A circular arc about its middle. Unlike a centre and a radius, this stays accurate as it
/// straightens.
struct ArcFrame {
  Vector3 middle;
  Vector3 tangent;
  Vector3 inward;
  double curvature = 0;
  double extent = 0;

  [[nodiscard]] double length() const { return extent; }

  [[nodiscard]] Vector3 at(double t) const {
    const double half_angle = curvature * (t - extent / 2) / 2;
    const double sine = std::sin(half_angle);
    return middle + 2 * sine / curvature * (std::cos(half_angle) * tangent + sine * inward);
  }

  /// The stretch from `from` to `to` along it.
  [[nodiscard]] ArcFrame part(double from, double to) const {
    const double angle = curvature * (from + to - extent) / 2;
    return {at((from + to) / 2), std::cos(angle) * tangent + std::sin(angle) * inward,
            std::cos(angle) * inward - std::sin(angle) * tangent, curvature, to - from};
  }
};

}  // namespace detail

/// The circular arc from `a` by way of `through` to `b`.
struct Arc {
  Vector3 a;
  Vector3 through;
  Vector3 b;

  [[nodiscard]] detail::ArcFrame frame() const;

  [[nodiscard]] double length() const { return frame().length(); }
  [[nodiscard]] Vector3 at(double t) const { return frame().at(t); }

  [[nodiscard]] std::vector<Simplex> simplices(double tolerance) const {
    const detail::ArcFrame arc = frame();
    return chords(arc, arc.curvature, tolerance);
  }

  void validate() const;
};

struct Circle {
  Vector3 centre;
  Vector3 normal;
  double radius = 1;

  [[nodiscard]] detail::ArcFrame frame() const;

  [[nodiscard]] double length() const { return 2 * std::numbers::pi * radius; }
  [[nodiscard]] Vector3 at(double t) const { return frame().at(t); }

  [[nodiscard]] std::vector<Simplex> simplices(double tolerance) const {
    return chords(frame(), 1 / radius, tolerance);
  }

  void validate() const {
    detail::require_direction("the circle's normal", normal);
    detail::require_positive("the circle's radius", radius);
  }
};

/// A segment whose weight varies along it as a polynomial. `weights` are the polynomial's Bernstein
/// coefficients, as of a Bézier curve: the first and the last are its values at the ends.
struct WeightedSegment {
  Vector3 a;
  Vector3 b;
  std::vector<double> weights;

  static constexpr std::size_t most_weights = 12;

  [[nodiscard]] double length() const { return (b - a).norm(); }
  [[nodiscard]] Vector3 at(double t) const { return a + t / length() * (b - a); }
  [[nodiscard]] std::vector<Simplex> simplices(double /*tolerance*/) const { return {{a, b}}; }

  void validate() const;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/skeleton/detail/curves.ipp"
#endif
