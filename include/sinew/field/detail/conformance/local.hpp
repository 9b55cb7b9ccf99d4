#pragma once

#include <algorithm>
#include <cmath>

#include "sinew/field/detail/conformance/reading.hpp"

namespace sinew::detail::conformance {

/// A bound may be infinite, but nothing may be NaN.
inline void check_numbers(const Reading& reading, Conformance& result) {
  const auto& [value, gradient, hessian] = reading.jet();
  const Remainder& rest = reading.enclosure.remainder;
  if (!std::isfinite(value + gradient.sum() + hessian.sum() + reading.enclosure.cubic.norm())) {
    result.add("jet", reading.place() + " it is not finite; expected finite derivatives");
  }
  for (const double bound : {rest.value, rest.gradient, rest.hessian, rest.third, rest.fourth}) {
    if (!(bound >= 0)) {
      result.add("remainder",
                 reading.place() + " a bound is " + to_text(bound) + "; expected at least 0");
    }
  }
  expect_within(-value, reading.value_error(), "jet", reading, "the value is negative", result);
  expect_within((hessian - hessian.transpose()).norm(), reading.hessian_error(), "hessian", reading,
                "it differs from its transpose", result);
}

/// Compares each derivative along the unit vector `u` with central differences of the one before.
/// The differences are allowed the errors that the field admits to, and their own truncation, which
/// those at twice the step reveal. So a bound that is too small is not blamed on a derivative.
inline void check_derivatives(const FieldView& field, const Vector3& centre, const Vector3& u,
                              Conformance& result) {
  const double h = 1e-4 * field.feature_size();
  const Reading middle(field, {centre, h});
  const Reading ahead(field, {centre + h * u, 0});
  const Reading behind(field, {centre - h * u, 0});
  const auto difference = [](const Jet& a, const Jet& b, double step) {
    return Jet{(a.value - b.value) / step, (a.gradient - b.gradient) / step,
               (a.hessian - b.hessian) / step};
  };
  const Jet fine = difference(ahead.jet(), behind.jet(), 2 * h);
  const Jet coarse = difference(field.enclose({centre + 2 * h * u, 0}).jet,
                                field.enclose({centre - 2 * h * u, 0}).jet, 4 * h);
  const Jet truncation = difference(coarse, fine, 1);
  const Remainder rest = middle.enclosure.beyond_jet();

  expect_within(std::abs(middle.jet().gradient.dot(u) - fine.value),
                (rest.in_rise(h) + ahead.value_error() + behind.value_error()) / h +
                    std::abs(truncation.value),
                "gradient", middle, "it departs from differences of the value", result);
  expect_within((middle.jet().hessian * u - fine.gradient).norm(),
                (rest.in_gradient(h) + ahead.gradient_error() + behind.gradient_error()) / h +
                    truncation.gradient.norm(),
                "hessian", middle, "it departs from differences of the gradient", result);
  if (middle.enclosure.cubic.norm() > 0) {
    const double claimed = middle.enclosure.remainder.in_hessian(h);
    expect_within(
        operator_norm(middle.enclosure.cubic.along(u) - fine.hessian),
        (claimed + ahead.hessian_error() + behind.hessian_error()) / h + truncation.hessian.norm(),
        "cubic", middle, "it departs from differences of the Hessian", result);
  }
}

/// How far the jet at a sample is from what the ball's Taylor polynomial predicts.
inline Jet residual(const Reading& ball, const Reading& sample) {
  const Vector3 step = sample.ball.centre - ball.ball.centre;
  const Jet& jet = ball.jet();
  const Matrix3 bend = ball.enclosure.cubic.along(step);
  return {sample.jet().value - jet.value - jet.rise(step) - step.dot(bend * step) / 6,
          sample.jet().gradient - jet.gradient - (jet.hessian + bend / 2) * step,
          sample.jet().hessian - jet.hessian - bend};
}

/// Checks a ball's bounds against one sample within it.
inline void check_bounds(const Reading& ball, const Reading& sample, Dice& dice,
                         Conformance& result) {
  const double r = (sample.ball.centre - ball.ball.centre).norm();
  const Jet off = residual(ball, sample);
  const Remainder& rest = ball.enclosure.remainder;
  expect_within(std::abs(off.value), rest.in_value(r) + sample.value_error(), "remainder", ball,
                "the value leaves the Taylor polynomial", result);
  expect_within(off.gradient.norm(), rest.in_gradient(r) + sample.gradient_error(), "remainder",
                ball, "the gradient leaves the Taylor polynomial", result);
  expect_within(operator_norm(off.hessian), rest.in_hessian(r) + sample.hessian_error(),
                "remainder", ball, "the Hessian leaves the Taylor polynomial", result);

  const Range& values = ball.enclosure.values;
  const double value = sample.jet().value;
  expect_within(std::max(values.lower - value, value - values.upper), sample.value_error(),
                "values", ball, "a value is outside the range", result);

  const Flatness& flatness = ball.enclosure.flatness;
  if (flatness.kind != Flatness::Kind::none) {
    const Vector3 t = flatness.flat_part(dice.direction()).normalized();
    const Remainder flat = flatness.within(rest, 64 * epsilon);
    expect_within(std::abs(off.gradient.dot(t)), flat.in_gradient(r) + sample.gradient_error(),
                  "flatness", ball, "the flat derivative leaves the Taylor polynomial", result);
    expect_within((off.hessian * t).norm(), flat.in_hessian(r) + sample.hessian_error(), "flatness",
                  ball, "the flat derivative's gradient leaves the Taylor polynomial", result);
  }
}

}  // namespace sinew::detail::conformance
