#pragma once

#include <algorithm>
#include <cmath>

#include "sinew/field/enclosure.hpp"

namespace sinew::detail {

/// Solves a positive definite system by LDLᵀ. Written out, since it runs once for each box.
inline Vector3 solve_definite(const Matrix3& a, const Vector3& b) {
  const double l10 = a(1, 0) / a(0, 0);
  const double l20 = a(2, 0) / a(0, 0);
  const double d1 = a(1, 1) - l10 * a(1, 0);
  const double coupling = a(2, 1) - l20 * a(1, 0);
  const double l21 = coupling / d1;
  const double d2 = a(2, 2) - l20 * a(2, 0) - l21 * coupling;
  const double y1 = b[1] - l10 * b[0];
  const double x2 = (b[2] - l20 * b[0] - l21 * y1) / d2;
  const double x1 = y1 / d1 - l21 * x2;
  return {b[0] / a(0, 0) - l10 * x1 - l20 * x2, x1, x2};
}

/// An enclosure's knowledge of the gradient, restated about a point `step` away for a ball within
/// its own that is `ratio` times as small. Only the gradient's bounds hold.
inline Enclosure recentred(const Enclosure& whole, const Vector3& step, double ratio) {
  const Matrix3 turning = whole.cubic.along(step);
  const Vector3 first = whole.jet.hessian * step;
  const Vector3 second = turning * step / 2;
  Enclosure part = whole;
  part.jet.gradient += first + second;
  part.jet.hessian += turning;
  part.remainder.gradient +=
      16 * epsilon *
      (whole.jet.gradient.lpNorm<1>() +
       step.lpNorm<1>() * (whole.jet.hessian.lpNorm<1>() + turning.lpNorm<1>()));
  part.remainder.hessian *= ratio;
  part.remainder.third *= ratio * ratio;
  part.remainder.fourth *= ratio * ratio * ratio;
  part.flatness.hessian *= ratio;
  part.flatness.third *= ratio * ratio;
  part.flatness.fourth *= ratio * ratio * ratio;
  return part;
}

/// Holds the field throughout the enclosure's ball.
inline Range values_in(const Enclosure& enclosure, double radius) {
  const Jet& jet = enclosure.jet;
  const double change = radius * (jet.gradient.norm() + radius * jet.hessian.norm() / 2) +
                        enclosure.beyond_jet().in_value(radius);
  return {std::max(enclosure.values.lower, jet.value - change),
          std::min(enclosure.values.upper, jet.value + change)};
}

/// The gradient over a box: g + H δ, which sweeps a parallelepiped, plus a ball of remainder.
class BoxModel {
 public:
  /// The columns of `edges` run from the box's centre to the middles of three faces. `slack` is how
  /// far rounding may have moved that centre, and `radius` reaches every corner with it.
  BoxModel(const Enclosure& enclosure, const Matrix3& edges, double radius, double slack)
      : enclosure_(&enclosure),
        edges_(&edges),
        swept_(enclosure.jet.hessian * edges),
        radius_(radius),
        beyond_jet_(enclosure.beyond_jet()),
        remainder_(beyond_jet_.in_gradient(radius)),
        rounding_((enclosure.jet.hessian.norm() + 2 * radius * beyond_jet_.third) *
                      (slack + 16 * epsilon * radius) +
                  16 * epsilon * enclosure.jet.gradient.norm()) {}

  /// At most |∇f| over the box, from a direction in which the derivative keeps its sign; or 0.
  [[nodiscard]] double least_slope() const {
    const Vector3& gradient = enclosure_->jet.gradient;
    const Flatness& flatness = enclosure_->flatness;
    double found = 0;
    const auto keeps_sign = [&](const Vector3& direction) {
      found = least_along(direction);
      return found > 0;
    };
    if (keeps_sign(gradient)) {
      return found;
    }
    // Which direction parts best depends on the remainder along it: try a large and a small one.
    const double slope = gradient.norm();
    const double least = enclosure_->remainder.in_gradient(radius_);
    if (slope > least && (keeps_sign(separating(remainder_)) || keeps_sign(separating(least)))) {
      return found;
    }
    const double flat = radius_ * radius_ * (flatness.third / 2 + radius_ * flatness.fourth / 6);
    const bool is_kept = flatness.kind != Flatness::Kind::none && slope > flat &&
                         (keeps_sign(flatness.flat_part(gradient)) || keeps_sign(separating(flat)));
    return is_kept ? found : 0;
  }

  [[nodiscard]] bool excludes_critical_points() const { return least_slope() > 0; }

  /// Holds the value of every critical point in the box.
  ///
  /// At one, H δ = -(g + e) with e within the remainder, so the Taylor polynomial has risen by
  /// (g - e)·δ / 2. Writing g = H d + rest, for any d, turns g·δ into -d·(g + e) + rest·δ. With d
  /// the least-squares solution, all that is left unknown is of third order in the radius.
  [[nodiscard]] Range critical_values() const {
    const Jet& jet = enclosure_->jet;
    Vector3 d = *edges_ * (stretch * swept_.transpose() * separating(remainder_));
    if (!d.allFinite()) {
      d.setZero();
    }
    const double rest = (jet.gradient - jet.hessian * d).norm();
    const double middle = jet.value - d.dot(jet.gradient) / 2;
    const double error = remainder_ + rounding_;
    const double spread =
        (d.norm() * error + radius_ * (rest + error)) / 2 + beyond_jet_.in_value(radius_);
    return {std::max(middle - spread, enclosure_->values.lower),
            std::min(middle + spread, enclosure_->values.upper)};
  }

  /// Whether the remainder is small beside a slope of the field's value over `length`.
  [[nodiscard]] bool is_accurate(double length) const {
    return remainder_ * length < 0.01 * enclosure_->jet.value;
  }

  /// Whether Newton's method is worth starting here.
  [[nodiscard]] bool suggests_root() const {
    const Jet& jet = enclosure_->jet;
    if (beyond_jet_.in_hessian(radius_) > 2 * jet.hessian.norm()) {
      return false;
    }
    const double scale = 1 / jet.hessian.norm();
    const Matrix3 scaled = scale * jet.hessian;
    return (scaled.inverse() * (scale * jet.gradient)).norm() < 1.25 * radius_;
  }

 private:
  /// The ellipsoid that stands in for the box lies between its inner and outer ones.
  static constexpr double stretch = 1.5;

  /// A nearly best direction to part the gradients from 0: the normal, towards 0, of an ellipsoid
  /// that resembles their set.
  [[nodiscard]] Vector3 separating(double remainder) const {
    Matrix3 shape = stretch * swept_ * swept_.transpose();
    shape.diagonal().array() += square(remainder) + 1e-15 * shape.trace();
    return solve_definite(shape, enclosure_->jet.gradient);
  }

  /// At most the size of the derivative along a direction. Only a positive result tells anything.
  [[nodiscard]] double least_along(const Vector3& direction) const {
    const Vector3& gradient = enclosure_->jet.gradient;
    const double slope = direction.dot(gradient);
    const Vector3 sweeps = (swept_.transpose() * direction).cwiseAbs();
    if (!(std::abs(slope) > sweeps.sum())) {
      return 0;
    }
    const double scale = 1 / direction.norm();
    const Vector3 unit = direction * std::copysign(scale, slope);
    const Vector3 falls = scale * sweeps;
    const double least = scale * std::abs(slope) - falls.sum() - rounding_;
    if (least > remainder_ || !(least > 0)) {
      return least - remainder_;
    }
    const double spare = least - enclosure_->beyond_cubic_along(unit, radius_).in_gradient(radius_);
    return spare > 0 ? spare + least_quadratic_part(unit, falls) : 0;
  }

  /// At most what the cubic adds to the least derivative along `unit`. Along an edge, with
  /// |t| ≤ 1 and a ≥ 0, a t + m t² / 2 is at least -a + min(m, a) / 2.
  [[nodiscard]] double least_quadratic_part(const Vector3& unit, const Vector3& falls) const {
    const Matrix3 form = edges_->transpose() * enclosure_->cubic.along(unit) * *edges_;
    double sum = -std::abs(form(0, 1)) - std::abs(form(1, 2)) - std::abs(form(2, 0));
    for (Eigen::Index k = 0; k < 3; ++k) {
      sum += std::min(form(k, k), falls[k]) / 2;
    }
    return sum;
  }

  const Enclosure* enclosure_;
  const Matrix3* edges_;
  Matrix3 swept_;
  double radius_;
  Remainder beyond_jet_;
  double remainder_;
  double rounding_;
};

}  // namespace sinew::detail
