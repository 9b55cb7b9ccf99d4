#pragma once

#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

#include "sinew/field/detail/conformance/global.hpp"
#include "sinew/field/detail/conformance/local.hpp"

namespace sinew {
namespace detail::conformance {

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

template <Field F>
void check_batch(const F& field, std::span<const Ball> balls, Conformance& result) {
  const std::vector<Enclosure> together = FieldView(field).enclose(balls);
  for (std::size_t k = 0; k < balls.size(); ++k) {
    if (!are_identical(together[k], field.enclose(balls[k]))) {
      result.add("enclose", "at " + to_text(balls[k].centre) +
                                " a batch and a single call differ; expected the same answer");
    }
  }
}

}  // namespace detail::conformance

/// Tests a field against what the Field concept asks and a compiler cannot check: its derivatives,
/// its bounds, its domain and extent, and that batches change nothing. Each sample is one ball. It
/// only samples, so passing is no proof.
template <Field F>
Conformance check_field(const F& field, const ConformanceOptions& options = {}) {
  namespace checks = detail::conformance;
  const detail::FieldView view(field);
  Conformance result;
  checks::check_sizes(view, result);
  if (!result.passed()) {
    return result;
  }
  detail::Dice dice(options.seed);
  std::vector<Ball> balls(options.samples);
  for (Ball& ball : balls) {
    ball = checks::check_somewhere(view, dice, result);
  }
  if (!result.faults("jet") && !result.faults("remainder")) {
    checks::check_batch(field, balls, result);
  }
  return result;
}

}  // namespace sinew
