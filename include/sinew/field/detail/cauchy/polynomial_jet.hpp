#pragma once

#include "sinew/core/detail/lanes.hpp"

// Horner's rule in three variables, with two derivatives. Each function reads its coefficients from
// `next`, and moves it on. They are listed by falling powers of z, then of y, then of x.

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// A polynomial in one variable, built up from its highest coefficient.
struct Horner {
  Lanes value{};
  Lanes slope{};
  Lanes half_bend{};

  void step(Lanes x, Lanes coefficient) {
    half_bend = half_bend * x + slope;
    slope = slope * x + value;
    value = value * x + coefficient;
  }
};

/// A polynomial in x and y, and its derivatives in x, each as a polynomial in y.
struct PlaneHorner {
  Horner plain;
  Horner by_x;
  Lanes half_xx{};
};

struct PolynomialJet {
  Lanes value{};
  LaneVector gradient;
  LaneMatrix hessian;
};

inline Horner row_jet(const double*& next, int degree, Lanes x) {
  Horner sum{.value = broadcast(*next++)};
#pragma GCC unroll 8
  for (int k = 0; k < degree; ++k) {
    sum.step(x, broadcast(*next++));
  }
  return sum;
}

inline PlaneHorner plane_jet(const double*& next, int degree, const LaneVector& at) {
  PlaneHorner sum;
#pragma GCC unroll 8
  for (int k = 0; k <= degree; ++k) {
    const Horner row = row_jet(next, k, at.x);
    sum.plain.step(at.y, row.value);
    sum.by_x.step(at.y, row.slope);
    sum.half_xx = sum.half_xx * at.y + row.half_bend;
  }
  return sum;
}

inline PolynomialJet polynomial_jet(const double*& next, int degree, const LaneVector& at) {
  Horner plain;
  Horner by_x;
  Horner by_y;
  Lanes half_xx{};
  Lanes half_yy{};
  Lanes xy{};
#pragma GCC unroll 8
  for (int k = 0; k <= degree; ++k) {
    const PlaneHorner plane = plane_jet(next, k, at);
    plain.step(at.z, plane.plain.value);
    by_x.step(at.z, plane.by_x.value);
    by_y.step(at.z, plane.plain.slope);
    half_xx = half_xx * at.z + plane.half_xx;
    half_yy = half_yy * at.z + plane.plain.half_bend;
    xy = xy * at.z + plane.by_x.slope;
  }
  return {plain.value,
          {by_x.value, by_y.value, plain.slope},
          {2.0 * LaneVector{half_xx, half_yy, plain.half_bend}, {by_y.slope, by_x.slope, xy}}};
}

}  // namespace sinew::detail::SINEW_LANES
