#pragma once

#include <doctest/doctest.h>

#include <cmath>

#include "sinew/core/detail/spectrum.hpp"
#include "sinew/field/field.hpp"
#include "support/random.hpp"

namespace support {

inline double operator_norm(const sinew::Matrix3& symmetric) {
  return sinew::detail::spectrum(symmetric).values.cwiseAbs().maxCoeff();
}

/// Compares what a ball's enclosure promises with a sample at `step` from its centre. The sample's
/// own rounding is allowed for.
inline void check_jet_bounds(const sinew::Enclosure& ball, const sinew::Enclosure& sample,
                             const sinew::Vector3& step) {
  const sinew::Jet& jet = ball.jet;
  const sinew::Remainder bound = ball.beyond_jet();
  const sinew::Remainder& noise = sample.remainder;
  const double r = step.norm();
  CHECK(sample.jet.value >= ball.values.lower - noise.value);
  CHECK(sample.jet.value <= ball.values.upper + noise.value);
  CHECK(std::abs(sample.jet.value - jet.value - jet.rise(step)) <= bound.in_value(r) + noise.value);
  CHECK((sample.jet.gradient - jet.gradient - jet.hessian * step).norm() <=
        bound.in_gradient(r) + noise.gradient);
  CHECK(operator_norm(sample.jet.hessian - jet.hessian) <= bound.in_hessian(r) + noise.hessian);
}

/// The same for the derivative along the unit vector `along`.
inline void check_bounds_along(const sinew::Enclosure& ball, const sinew::Enclosure& sample,
                               const sinew::Vector3& step, const sinew::Vector3& along,
                               bool has_jumps = false) {
  const sinew::Jet& jet = ball.jet;
  const sinew::Remainder& noise = sample.remainder;
  const double r = step.norm();
  const sinew::Remainder bound = ball.beyond_jet_along(along, r);
  CHECK(std::abs(along.dot(sample.jet.gradient - jet.gradient - jet.hessian * step)) <=
        bound.in_gradient(r) + noise.gradient);
  CHECK(((sample.jet.hessian - jet.hessian) * along).norm() <= bound.in_hessian(r) + noise.hessian);
  // Where a ball counts a kink's jumps as such, the third derivatives have no bound.
  if (has_jumps) {
    return;
  }
  CHECK(operator_norm(sample.cubic.along(along)) <= bound.third_within(r) + noise.third);
  CHECK(operator_norm(sample.cubic.along(along) - ball.cubic.along(along)) <=
        ball.remainder.third_within(r) + noise.third);
}

/// Samples a ball, mostly at its rim. The bounds are sharpest straight up and down the slope.
template <sinew::Field F>
void check_enclosure(const F& field, const sinew::Ball& ball, Random& random, bool kinked = false) {
  INFO("in the ball of radius ", ball.radius, " at ", sinew::detail::to_text(ball.centre));
  const sinew::Enclosure enclosure = field.enclose(ball);
  const bool has_jumps = kinked && enclosure.remainder.hessian > 1e-6 * enclosure.values.upper;
  const sinew::Vector3 uphill = enclosure.jet.gradient.normalized();
  for (const sinew::Vector3& offset :
       {uphill, sinew::Vector3(-uphill), random.direction(), random.in_ball(1)}) {
    const sinew::Vector3 place = ball.centre + 0.999 * ball.radius * offset;
    const sinew::Vector3 step = place - ball.centre;
    const sinew::Enclosure sample = field.enclose(sinew::Ball{place, 0});
    const sinew::Vector3 flat = enclosure.flatness.flat_part(random.direction()).normalized();
    check_jet_bounds(enclosure, sample, step);
    for (const sinew::Vector3& along :
         {random.direction(), flat, sinew::Vector3((flat + random.in_ball(0.01)).normalized())}) {
      check_bounds_along(enclosure, sample, step, along, has_jumps);
    }
  }
}

/// Beyond each face of the domain, the field must fall along that face's normal.
template <sinew::Field F>
void check_domain(const F& field, Random& random) {
  const sinew::OrientedBox& domain = field.domain();
  for (int trial = 0; trial < 120; ++trial) {
    const Eigen::Index axis = trial % 3;
    const double side = trial % 2 == 0 ? 1 : -1;
    sinew::Vector3 local = domain.half.cwiseProduct(random.in_cube(1.5));
    local[axis] = side * (domain.half[axis] + random.log_uniform(1e-9, 10));
    const sinew::Jet jet = field.enclose(sinew::Ball{domain.to_world(local), 0}).jet;
    CHECK(side * jet.gradient.dot(domain.axes.col(axis)) < 0);
  }
}

}  // namespace support
