#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sinew/core/detail/spectrum.hpp"
#include "sinew/field/enclosure.hpp"

namespace sinew::detail {

enum class Heading { up = 1, down = -1 };

/// What a walker does where its flow line ends on a saddle, as it can in a symmetric model.
enum class AtSaddle { stay, pass };

/// The exact flow line of a quadratic, δ(t) = (exp(H t) - 1) H⁻¹ g. It copes with the stiffness of
/// a ridge, whose curvature across may be a billion times that along it.
class QuadraticFlow {
 public:
  QuadraticFlow(const Enclosure& enclosure, Heading heading, AtSaddle at_saddle)
      : spectrum_(quick_spectrum(static_cast<int>(heading) * enclosure.jet.hessian)),
        slopes_(spectrum_.vectors.transpose() * enclosure.jet.gradient *
                static_cast<int>(heading)) {
    const double nudge = std::max(enclosure.remainder.gradient, 1e-14 * slopes_.norm());
    if (at_saddle == AtSaddle::pass && spectrum_.values[2] > 0 && std::abs(slopes_[2]) < nudge) {
      slopes_[2] = std::copysign(nudge, slopes_[2]);
    }
  }

  /// Follows the line until it has gone `reach` along some eigenvector, or to its end.
  [[nodiscard]] Vector3 step(double reach) const {
    double time = infinity;
    for (Eigen::Index k = 0; k < 3; ++k) {
      const double unbent = reach / std::abs(slopes_[k]);
      const double bend = spectrum_.values[k] * unbent;
      if (bend > -1) {
        time = std::min(time, std::abs(bend) < 1e-8 ? unbent : unbent * std::log1p(bend) / bend);
      }
    }
    Vector3 step = Vector3::Zero();
    for (Eigen::Index k = 0; k < 3; ++k) {
      const double curvature = spectrum_.values[k];
      if (slopes_[k] != 0) {
        step[k] = slopes_[k] * (curvature == 0 ? time : std::expm1(curvature * time) / curvature);
      }
    }
    return spectrum_.vectors * step;
  }

 private:
  Spectrum spectrum_;
  Vector3 slopes_;
};

/// Whether the field is proven not to fall back, anywhere along `step`, from its value at the
/// start. The margin of four also keeps the step close to the true flow line.
inline bool is_sure_step(const Enclosure& enclosure, Heading heading, const Vector3& step) {
  const double length = step.norm();
  const double gain = static_cast<int>(heading) * enclosure.jet.rise(step);
  const Vector3 unit = step / length;
  Remainder along = enclosure.beyond_cubic_along(unit, length);
  // A curved ridge has large mixed derivatives. They change no value on the step, and its stiff
  // sides keep the step near the flow line in spite of them.
  const Matrix3 turning = enclosure.cubic.along(unit);
  const double whole = turning.norm();
  along.third += length * whole < 0.05 * enclosure.jet.hessian.norm()
                     ? std::abs(unit.dot(turning * unit)) + 16 * epsilon * whole
                     : whole;
  return gain > 4 * along.in_rise(length);
}

/// Moves a walker one step along the gradient flow, if it can prove one, and resizes its ball for
/// the next. `enclosure` is that of the walker's ball. Returns whether it moved.
inline bool advance(Ball& walker, const Enclosure& enclosure, Heading heading, AtSaddle at_saddle) {
  const QuadraticFlow flow(enclosure, heading, at_saddle);
  double reach = walker.radius / std::numbers::sqrt3;
  for (int attempt = 0; attempt < 4; ++attempt) {
    const Vector3 step = flow.step(reach);
    if (is_sure_step(enclosure, heading, step)) {
      walker.centre += step;
      const double growth = step.norm() > reach / 2 ? 1.4 : 1.0;
      walker.radius *= attempt > 0 ? 0.7 : growth;
      return true;
    }
    reach = std::min(reach, step.norm()) / 2;
  }
  walker.radius /= 8;
  return false;
}

}  // namespace sinew::detail
