#pragma once

#include <cmath>
#include <string>
#include <string_view>

#include "sinew/core/conformance.hpp"
#include "sinew/core/detail/dice.hpp"
#include "sinew/core/detail/spectrum.hpp"
#include "sinew/core/detail/text.hpp"
#include "sinew/field/field.hpp"

namespace sinew::detail::conformance {

/// What a field says of a ball.
struct Reading {
  Ball ball;
  Enclosure enclosure;

  Reading(const FieldView& field, const Ball& asked)
      : ball(asked), enclosure(field.enclose(asked)) {}

  [[nodiscard]] const Jet& jet() const { return enclosure.jet; }

  // The errors that the field admits to at the centre, plus the rounding of the check's own sums
  // and of the place.

  [[nodiscard]] double value_error() const {
    return enclosure.remainder.value + rounding(jet().value, jet().gradient.norm());
  }
  [[nodiscard]] double gradient_error() const {
    return enclosure.remainder.gradient + rounding(jet().gradient.norm(), jet().hessian.norm());
  }
  [[nodiscard]] double hessian_error() const {
    return enclosure.remainder.hessian + rounding(jet().hessian.norm(), enclosure.cubic.norm());
  }

  [[nodiscard]] std::string place() const {
    return ball.radius == 0
               ? "at " + to_text(ball.centre)
               : "in the ball of radius " + to_text(ball.radius) + " at " + to_text(ball.centre);
  }

 private:
  /// Below 1e-150, squares underflow.
  [[nodiscard]] double rounding(double size, double slope) const {
    return 16 * epsilon * (std::abs(size) + slope * ball.centre.norm()) + 1e-150;
  }
};

inline double operator_norm(const Matrix3& symmetric) {
  return spectrum(symmetric).values.cwiseAbs().maxCoeff();
}

/// Records a finding if something is `off` by more than is `allowed`.
inline void expect_within(double off, double allowed, std::string_view subject,
                          const Reading& reading, std::string_view what, Conformance& result) {
  if (off > allowed && !result.faults(subject)) {
    result.add(subject, reading.place() + " " + std::string(what) + " by " + to_text(off) +
                            "; expected at most " + to_text(allowed));
  }
}

}  // namespace sinew::detail::conformance
