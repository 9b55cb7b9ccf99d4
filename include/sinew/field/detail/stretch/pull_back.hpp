#pragma once

#include "sinew/field/enclosure.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"

// What is known of g where the kernel is round, restated for f(x) = g(A x). By the chain rule each
// derivative takes one factor A for each of its directions, and its bound one factor ‖A‖.

namespace sinew::detail {

inline Matrix3 pulled_back(const StretchMap& map, const Matrix3& form) {
  const Matrix3 half = form * map.to_round;
  const Matrix3 whole = map.to_round.transpose() * half;
  return (whole + whole.transpose()) / 2;
}

inline Jet pulled_back(const StretchMap& map, const Jet& jet) {
  return {jet.value, map.to_round.transpose() * jet.gradient, pulled_back(map, jet.hessian)};
}

inline Cubic pulled_back(const StretchMap& map, const Cubic& cubic) {
  Cubic result;
  for (Eigen::Index i = 0; i < 3; ++i) {
    const Matrix3 slice = pulled_back(map, cubic.along(map.to_round.col(i)));
    result.pure[i] = slice(i, i);
    result.forward[i] = slice(i, (i + 1) % 3);
    result.backward[i] = slice(i, (i + 2) % 3);
    result.mixed = slice((i + 1) % 3, (i + 2) % 3);
  }
  return result;
}

/// `round` is the enclosure of `map.round(ball)`, whose centre rounding has moved.
inline Enclosure pulled_back(const StretchMap& map, const Enclosure& round, const Ball& ball) {
  const double norm = 1 / map.factors.lower;
  const double shift = map.rounding(ball.centre);
  const Remainder& given = round.remainder;
  const double slope = round.jet.gradient.norm();
  const double bend = round.jet.hessian.norm();
  const double twist = round.cubic.norm();
  const double more_hessian = 64 * epsilon * bend + shift * (twist + given.third_within(shift));
  const double more_third = 256 * epsilon * twist + shift * given.fourth;

  Enclosure result{pulled_back(map, round.jet), {}, round.values, pulled_back(map, round.cubic)};
  result.remainder = {.value = given.value + 2 * shift * (slope + given.gradient),
                      .gradient = norm * (given.gradient + 16 * epsilon * slope +
                                          2 * shift * (bend + given.hessian)),
                      .hessian = square(norm) * (given.hessian + more_hessian),
                      .third = norm * square(norm) * (given.third + more_third),
                      .fourth = square(square(norm)) * given.fourth};

  const Flatness& flat = round.flatness;
  if (flat.kind == Flatness::Kind::line || flat.kind == Flatness::Kind::sheet) {
    const bool is_line = flat.kind == Flatness::Kind::line;
    const Vector3 axis = is_line ? Vector3(map.from_round * flat.axis)
                                 : Vector3(map.to_round.transpose() * flat.axis);
    const double along = is_line ? (1 + 1e-9) / axis.norm() : norm;  // |A t|, for t flat
    const double skew = 64 * epsilon * square(map.factors.upper * norm);
    const Remainder within = flat.within(given, skew);
    result.flatness = {.kind = flat.kind,
                       .axis = axis.normalized(),
                       .hessian = along * norm * (within.hessian + more_hessian),
                       .third = along * square(norm) * (within.third + more_third),
                       .fourth = along * norm * square(norm) * within.fourth};
  }
  return result;
}

}  // namespace sinew::detail
