#pragma once

#include <algorithm>
#include <cmath>

#include "sinew/field/cubic.hpp"

namespace sinew {

/// A field's value and first two derivatives at a point.
struct Jet {
  double value = 0;
  Vector3 gradient = Vector3::Zero();
  Matrix3 hessian = Matrix3::Zero();

  /// How much the quadratic Taylor polynomial rises over `step`.
  [[nodiscard]] double rise(const Vector3& step) const {
    return step.dot(gradient) + step.dot(Vector3(hessian * step)) / 2;
  }
};

/// Bounds, within a ball, on all that a Taylor polynomial about its centre leaves out. Norms are
/// operator norms.
struct Remainder {
  double value = 0;     ///< The error of the jet's value, from rounding or approximation.
  double gradient = 0;  ///< The same for its gradient.
  double hessian = 0;   ///< The same for its Hessian, plus any jumps along a chord of the ball.
  double third = 0;  ///< Those aside, ‖D³f - cubic‖ ≤ third + fourth r at r from the centre.
  double fourth = 0;

  /// The most by which the value at distance r differs from the Taylor polynomial's.
  [[nodiscard]] double in_value(double r) const { return value + in_rise(r); }

  /// The same for the difference between the values there and at the centre.
  [[nodiscard]] double in_rise(double r) const {
    return r * (gradient + r * (hessian / 2 + r * (third / 6 + r * fourth / 24)));
  }

  /// The same for the gradient.
  [[nodiscard]] double in_gradient(double r) const {
    return gradient + r * (hessian + r * (third / 2 + r * fourth / 6));
  }

  /// The same for the Hessian.
  [[nodiscard]] double in_hessian(double r) const { return hessian + r * (third + r * fourth / 2); }

  [[nodiscard]] double third_within(double r) const { return third + fourth * r; }
};

/// Directions in which a field hardly changes, such as along a strut or within a sheet, with
/// smaller bounds for the derivative along them. They are optional, but without them a long ridge
/// costs as much to search as its gentle slope is small.
struct Flatness {
  enum class Kind { none, line, sheet };

  Kind kind = Kind::none;
  Vector3 axis = Vector3::UnitX();  ///< The line's direction, or the sheet's normal.
  double hessian = 0;               ///< As in Remainder, for t·∇f with t any flat unit vector.
  double third = 0;
  double fourth = 0;

  /// The remainder along a unit vector whose part that is not flat has length `steep`.
  [[nodiscard]] Remainder within(const Remainder& all, double steep = 0) const {
    return {all.value, all.gradient, hessian + steep * all.hessian, third + steep * all.third,
            fourth + steep * all.fourth};
  }

  /// The part of `direction` that is flat.
  [[nodiscard]] Vector3 flat_part(const Vector3& direction) const {
    const Vector3 along_axis = axis.dot(direction) * axis;
    return kind == Kind::line ? along_axis : Vector3(direction - along_axis);
  }
};

/// All that is proven about a field within one ball.
struct Enclosure {
  Jet jet;  ///< At the centre.
  Remainder remainder;
  Range values{};  ///< Optional: holds every value in the ball. It helps where the ball is large.
  Cubic cubic{};   ///< Optional: the third derivatives at the centre. They make bounds far tighter.
  Flatness flatness{};

  /// The remainder of the jet alone.
  [[nodiscard]] Remainder beyond_jet() const {
    Remainder whole = remainder;
    whole.third += cubic.norm();
    return whole;
  }

  /// The same for the derivative along the unit vector `direction`, for use out to `radius`.
  [[nodiscard]] Remainder beyond_jet_along(const Vector3& direction, double radius) const {
    Remainder along = beyond_cubic_along(direction, radius);
    along.third += cubic.along(direction).norm();
    return along;
  }

  /// The same, but beyond the cubic.
  [[nodiscard]] Remainder beyond_cubic_along(const Vector3& direction, double radius) const {
    Remainder along = remainder;
    if (flatness.kind != Flatness::Kind::none) {
      const double steep = (direction - flatness.flat_part(direction)).norm() + detail::epsilon;
      along = flatness.within(remainder, steep);
      if (!(along.in_gradient(radius) < remainder.in_gradient(radius))) {
        along = remainder;
      }
    }
    return along;
  }
};

}  // namespace sinew
