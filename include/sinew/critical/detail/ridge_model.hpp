#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "sinew/critical/detail/box_grid.hpp"
#include "sinew/critical/detail/box_model.hpp"
#include "sinew/field/detail/symmetry.hpp"

namespace sinew::detail {

/// Whether the curvature along a ridge is about constant in a ball, as Newton's method needs.
inline bool is_resolved(const Ridge& ridge, const Jet& jet, double radius) {
  return ridge.jump[0] + ridge.third[0] * radius < 2 * ridge.bend(jet, 0).norm();
}

/// A ridge's three drifts over a box: each is linear, plus an error of its own. That error comes
/// only from what breaks the ridge's symmetry, so it is as small as the slope that it must beat.
class RidgeModel {
 public:
  /// `centre` is any enclosure about the box's centre.
  RidgeModel(Ridge ridge, const Enclosure& centre, const BoxGrid& grid)
      : ridge_(std::move(ridge)), drifts_(ridge_.axes.transpose() * centre.jet.gradient) {
    const double hessian = centre.jet.hessian.norm();
    const double r = grid.radius();
    const double in_gradient =
        centre.remainder.gradient + 16 * epsilon * centre.jet.gradient.norm();
    const double in_bend =
        centre.remainder.hessian + 16 * epsilon * hessian + ridge_.spin.norm() * in_gradient;
    for (Eigen::Index k = 0; k < 3; ++k) {
      const Vector3 bend = ridge_.bend(centre.jet, k);
      const double unknown = in_bend + ridge_.jump[k] + ridge_.third[k] * r / 2;
      const bool is_linear = unknown + bend.norm() < ridge_.second[k];  // Else just a constant.
      swept_.row(k) = (is_linear ? 1.0 : 0.0) * bend.transpose() * grid.edges();
      errors_[k] = in_gradient + ridge_.second[k] * (grid.slack() + 16 * epsilon * r) +
                   r * (is_linear ? unknown : ridge_.second[k]);
      bends_[k] = std::min(bend.norm() + unknown + ridge_.third[k] * r / 2, ridge_.second[k]);
      slopes_[k] = std::abs(drifts_[k]) + in_gradient + r * bends_[k];
    }
    const double along = std::min(ridge_.bend(centre.jet, 0).norm(), ridge_.second[0]);
    const double twist = ridge_.spin.norm() * hessian;
    isolable_ = square(along) > 16 * centre.remainder.gradient * twist && 64 * r * twist > along;
  }

  /// Whether some blend of the drifts is proven to keep its sign over the box.
  [[nodiscard]] bool excludes_critical_points() const {
    Matrix3 shape = 1.5 * swept_ * swept_.transpose();
    shape.diagonal() = (1 + 1e-12) * shape.diagonal() + errors_.cwiseAbs2();
    return keeps_sign(Vector3::UnitX()) || keeps_sign(Vector3::UnitY()) ||
           keeps_sign(solve_definite(shape, drifts_));
  }

  [[nodiscard]] const Ridge& ridge() const { return ridge_; }

  /// At least each drift, and its gradient, throughout the box's ball.
  [[nodiscard]] const Vector3& slopes() const { return slopes_; }
  [[nodiscard]] const Vector3& bends() const { return bends_; }

  /// Whether a root on a curved ridge could get a ball of uniqueness. That is about as wide as the
  /// curvature along the ridge is weak, and must hold the root's error, which grows as that fades.
  /// A box that is far smaller than that ball shows that the attempt has failed.
  [[nodiscard]] bool isolable() const { return isolable_; }

 private:
  [[nodiscard]] bool keeps_sign(const Vector3& blend) const {
    return std::abs(blend.dot(drifts_)) >
           (swept_.transpose() * blend).lpNorm<1>() + blend.cwiseAbs().dot(errors_);
  }

  Ridge ridge_;
  Vector3 drifts_;
  Matrix3 swept_;
  Vector3 errors_;
  Vector3 slopes_;
  Vector3 bends_;
  bool isolable_;
};

}  // namespace sinew::detail
