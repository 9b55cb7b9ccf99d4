#pragma once

#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/detail/dice.hpp"
#include "sinew/field/conformance.hpp"
#include "sinew/field/detail/conformance/global.hpp"
#include "sinew/field/detail/conformance/local.hpp"

namespace sinew::detail::conformance {

/// Runs every check on one random ball, and returns it.
inline Ball check_somewhere(const FieldView& field, Dice& dice, Conformance& result) {
  const Vector3 start = anywhere(field, dice);
  const Vector3 centre = dice.uniform(0, 1) < 0.5 ? start : uphill_from(field, start, dice);
  const Reading ball(field, {centre, field.feature_size() * dice.scale(1e-3, 4)});
  check_numbers(ball, result);
  check_derivatives(field, centre, dice.direction(), result);
  for (const double share : {0.3, 0.999, 0.999}) {
    const Reading sample(field, {centre + share * ball.ball.radius * dice.direction(), 0});
    check_numbers(sample, result);
    check_bounds(ball, sample, dice, result);
    check_domain(field, sample, result);
    check_extent(field, sample, result);
  }
  return ball.ball;
}

inline bool are_identical(const Enclosure& a, const Enclosure& b) {
  const auto members = [](const Enclosure& e) {
    return std::tie(e.jet.value, e.jet.gradient, e.jet.hessian, e.remainder.value,
                    e.remainder.gradient, e.remainder.hessian, e.remainder.third,
                    e.remainder.fourth, e.values.lower, e.values.upper, e.cubic.pure,
                    e.cubic.forward, e.cubic.backward, e.cubic.mixed, e.flatness.kind,
                    e.flatness.axis, e.flatness.hessian, e.flatness.third, e.flatness.fourth);
  };
  return members(a) == members(b);
}

inline void check_batch(const FieldView& field, const SingleCall& single,
                        std::span<const Ball> balls, Conformance& result) {
  const std::vector<Enclosure> together = field.enclose(balls);
  for (std::size_t k = 0; k < balls.size(); ++k) {
    if (!are_identical(together[k], single(balls[k]))) {
      result.add("enclose", "at " + to_text(balls[k].centre) +
                                " a batch and a single call differ; expected the same answer");
    }
  }
}

SINEW_INLINE Conformance check(const FieldView& field, const SingleCall& single,
                               const ConformanceOptions& options) {
  Conformance result;
  check_sizes(field, result);
  if (!result.passed()) {
    return result;
  }
  Dice dice(options.seed);
  std::vector<Ball> balls(options.samples);
  for (Ball& ball : balls) {
    ball = check_somewhere(field, dice, result);
  }
  if (!result.faults("jet") && !result.faults("remainder")) {
    check_batch(field, single, balls, result);
  }
  return result;
}

}  // namespace sinew::detail::conformance
