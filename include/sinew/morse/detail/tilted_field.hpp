#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <utility>

#include "sinew/field/field.hpp"

namespace sinew::detail {

/// The field times w(x) = 1 + slope·(x - pivot).
///
/// A slight tilt turns flat critical sets into a few regular points. It changes values by at most
/// the share η = |slope| times the domain's reach from the pivot, so the two fields' solids
/// interleave: where neither has a critical value within 2η of a threshold, their Betti numbers
/// there are equal. That holds for a change of up to 4η / 3, so a Fit may take the field's place
/// where its error is under η / 3 of the threshold.
class TiltedField {
 public:
  TiltedField(const FieldView& field, Vector3 slope)
      : TiltedField(field, std::move(slope), field.domain().centre) {}

  TiltedField(const FieldView& field, Vector3 slope, Vector3 pivot, const Fit* fit = nullptr)
      : field_(&field), slope_(std::move(slope)), pivot_(std::move(pivot)), fit_(fit) {}

  [[nodiscard]] double eta() const {
    const OrientedBox& domain = field_->domain();
    return slope_.norm() *
           ((domain.centre - pivot_).norm() + domain.half.norm() + field_->coarsest_size());
  }

  /// A skew slope with the given η. It lies within a flat domain, which can then stay flat.
  static Vector3 skew_slope(const FieldView& field, double eta) {
    const OrientedBox& domain = field.domain();
    const Vector3 skew(0.5377, 0.6319, 0.7481);
    const Vector3 local = (domain.half.array() > 1e-3 * domain.half.maxCoeff()).select(skew, 0);
    return eta / (domain.half.norm() + field.coarsest_size()) * domain.axes * local.normalized();
  }

  void enclose(std::span<const Ball> balls, std::span<Enclosure> enclosures) const {
    fit_ != nullptr ? fit_->sum.enclose(balls, enclosures) : field_->enclose(balls, enclosures);
    for (std::size_t k = 0; k < balls.size() && !slope_.isZero(0); ++k) {
      tilt(enclosures[k], balls[k]);
    }
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure enclosure;
    enclose({&ball, 1}, {&enclosure, 1});
    return enclosure;
  }

  /// The tilt moves critical points along the slope by about |slope| times the square of the local
  /// length scale, which is at most the model's size plus its widest kernel's.
  [[nodiscard]] OrientedBox domain() const {
    OrientedBox domain = field_->domain();
    const double size = 2 * (domain.half.norm() + field_->coarsest_size());
    domain.half += size * size * (domain.axes.transpose() * slope_).cwiseAbs();
    return domain;
  }

  [[nodiscard]] Box extent(double threshold) const { return field_->extent(threshold / 2); }
  [[nodiscard]] double feature_size() const { return field_->feature_size(); }
  [[nodiscard]] double cost() const { return field_->cost(); }
  [[nodiscard]] double floor() const { return field_->floor(); }
  [[nodiscard]] bool vanishes() const { return field_->vanishes(); }

  /// Within the domain the factor is above a half.
  [[nodiscard]] bool is_steep(const Ball& ball, double rate) const {
    return field_->is_steep(ball, rate + 2 * slope_.norm());
  }

  /// The tilt breaks every mirror, but leaves the ridges nearly level.
  [[nodiscard]] Symmetry symmetry() const {
    Symmetry symmetry;
    if (auto untilted = field_->symmetry().ridges) {
      symmetry.ridges = [this, untilted = std::move(untilted)] { return tilted(untilted()); };
    }
    return symmetry;
  }

 private:
  [[nodiscard]] RidgeFinder tilted(RidgeFinder untilted) const {
    return [this, untilted = std::move(untilted)](const Ball& ball, const Enclosure& enclosure) {
      std::optional<Ridge> ridge = untilted(ball, enclosure);
      if (ridge) {
        tilt(*ridge, ball);
      }
      return ridge;
    };
  }

  /// A drift φ becomes w φ + f V·slope.
  void tilt(Ridge& ridge, const Ball& ball) const {
    const Enclosure plain = fit_ != nullptr ? fit_->sum.enclose(ball) : field_->enclose(ball);
    const double r = ball.radius;
    const double hessian = plain.jet.hessian.norm() + plain.beyond_jet().in_hessian(r);
    const double gradient = plain.jet.gradient.norm() + plain.remainder.gradient + r * hessian;
    const double steepness = slope_.norm();
    const double turning = ridge.spin.norm();
    const double most = 1.001 * (1 + slope_.dot(ball.centre - pivot_) + steepness * r);
    const double speed = 1 + turning * r;
    const double value = plain.jet.value + plain.remainder.value + r * gradient;
    ridge.second = most * ridge.second +
                   Vector3::Constant(steepness * (2 * speed * gradient + turning * value));
    ridge.jump *= most;
    ridge.third = most * ridge.third +
                  Vector3::Constant(steepness * (3 * speed * hessian + 4 * turning * gradient));
  }

  /// Leibniz's rule, for the jet and for each bound.
  void tilt(Enclosure& enclosure, const Ball& ball) const {
    auto& [jet, remainder, values, cubic, flatness] = enclosure;
    const double steepness = slope_.norm();
    const double factor = 1 + slope_.dot(ball.centre - pivot_);
    const double most = (factor + steepness * ball.radius) * (1 + 8 * epsilon);
    const double least = (factor - steepness * ball.radius) * (1 - 8 * epsilon);
    const double bending = steepness * (3 * enclosure.beyond_jet().in_hessian(ball.radius) +
                                        ball.radius * cubic.norm());

    cubic = cubic.times(factor);
    cubic += symmetric_product(jet.hessian, slope_);
    const Matrix3 cross_terms = slope_ * jet.gradient.transpose();
    jet.hessian = factor * jet.hessian + cross_terms + cross_terms.transpose();
    jet.gradient = factor * jet.gradient + jet.value * slope_;
    jet.value *= factor;
    flatness.hessian = most * flatness.hessian + 2 * steepness * remainder.gradient;
    remainder = {.value = most * remainder.value,
                 .gradient = most * remainder.gradient + steepness * remainder.value,
                 .hessian = most * remainder.hessian + 2 * steepness * remainder.gradient,
                 .third = most * remainder.third + bending,
                 .fourth = most * remainder.fourth};
    values = {least * std::max(values.lower, 0.0), most * values.upper};
    flatness.third = most * flatness.third + bending;
    flatness.fourth *= most;
  }

  const FieldView* field_;
  Vector3 slope_;
  Vector3 pivot_;
  const Fit* fit_;
};

}  // namespace sinew::detail
