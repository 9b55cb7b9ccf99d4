#pragma once

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/critical/critical_set.hpp"

namespace sinew::detail::cells {

/// Finds every point of a level set at which its normal is vertical: the roots of
/// F = (f - threshold, u·∇f, v·∇f), with u and v horizontal. Cubes are halved until each is proven
/// to hold no root, or lies in a ball that is proven to hold exactly one.
class HeightSearch {
 public:
  HeightSearch(const FieldView& field, double threshold, const Vector3& up)
      : field_(&field), threshold_(threshold), u_(up.unitOrthogonal()), v_(up.cross(u_)) {}

  /// The balls of the roots. Empty if some are not isolated, or the budget of cubes runs out.
  std::optional<std::vector<Ball>> run(std::size_t budget, const ExecutorView& executor) {
    const Box extent = field_->extent(threshold_);
    double half = 0.55 * extent.sizes().maxCoeff();
    std::vector<Ball> balls = {{extent.center() + half * Vector3(0.031, -0.017, 0.023), 2 * half}};
    for (std::size_t spent = 0; !balls.empty(); half /= 2) {
      spent += balls.size();
      if (spent > budget || is_hopeless(balls)) {
        return std::nullopt;
      }
      const std::vector<Verdict> verdicts = judge(balls, executor);
      std::vector<Ball> finer;
      for (std::size_t k = 0; k < balls.size(); ++k) {
        if (verdicts[k] != Verdict::empty && !is_known(balls[k], verdicts[k])) {
          split(balls[k].centre, half / 2, finer);
        }
      }
      balls = std::move(finer);
    }
    return roots_;
  }

 private:
  enum class Verdict : std::uint8_t { empty, unknown, promising };

  /// F and its Jacobian at the centre of a ball.
  struct System {
    Matrix3 inverse;
    Vector3 step;  ///< Newton's.
  };

  [[nodiscard]] System system_of(const Jet& jet) const {
    Matrix3 jacobian;
    jacobian.row(0) = jet.gradient;
    jacobian.row(1) = jet.hessian * u_;
    jacobian.row(2) = jet.hessian * v_;
    const Matrix3 inverse = jacobian.inverse();
    const Vector3 residual(jet.value - threshold_, u_.dot(jet.gradient), v_.dot(jet.gradient));
    return {inverse, -(inverse * residual)};
  }

  /// A curve of roots shows as ever more cubes, however small they are.
  [[nodiscard]] bool is_hopeless(const std::vector<Ball>& balls) const {
    const double size = balls.front().radius / field_->feature_size();
    return size < 1e-9 || (size < 1e-3 && balls.size() > 100'000);
  }

  static void split(const Vector3& centre, double half, std::vector<Ball>& balls) {
    const double radius = 1.7321 * half + 8 * epsilon * centre.norm();
    for (unsigned k = 0; k < 8; ++k) {
      const Vector3 corner(k & 1U, k >> 1U & 1U, k >> 2U);
      balls.push_back({centre + half * (2 * corner - Vector3::Ones()), radius});
    }
  }

  [[nodiscard]] std::vector<Verdict> judge(const std::vector<Ball>& balls,
                                           const ExecutorView& executor) const {
    std::vector<Verdict> verdicts(balls.size());
    executor.for_chunks(balls.size(), 256, [&](std::size_t begin, std::size_t end) {
      const std::vector<Enclosure> enclosures = field_->enclose({&balls[begin], end - begin});
      for (std::size_t k = begin; k < end; ++k) {
        verdicts[k] = judge(enclosures[k - begin], balls[k].radius);
      }
    });
    return verdicts;
  }

  /// Whether a F₀ + w·∇f, with w horizontal, is proven not to vanish in the ball.
  [[nodiscard]] bool keeps_sign(const Enclosure& enclosure, double r, double a,
                                const Vector3& w) const {
    const Jet& jet = enclosure.jet;
    double change = (a * jet.gradient + jet.hessian * w).norm() * r;
    if (a != 0) {
      change += std::abs(a) * (jet.hessian.norm() * r * r / 2 + enclosure.beyond_jet().in_value(r));
    }
    if (!w.isZero(0)) {
      change += w.norm() * enclosure.beyond_jet_along(w.normalized(), r).in_gradient(r);
    }
    return std::abs(a * (jet.value - threshold_) + w.dot(jet.gradient)) > 1.0001 * change;
  }

  [[nodiscard]] Verdict judge(const Enclosure& enclosure, double r) const {
    const Vector3& gradient = enclosure.jet.gradient;
    const Vector3 level = u_.dot(gradient) * u_ + v_.dot(gradient) * v_;
    if (!enclosure.values.contains(threshold_) || keeps_sign(enclosure, r, 1, Vector3::Zero()) ||
        keeps_sign(enclosure, r, 0, level)) {
      return Verdict::empty;
    }
    const System system = system_of(enclosure.jet);
    const Vector3 mix = system.inverse.transpose() * system.step;
    if (keeps_sign(enclosure, r, mix[0], mix[1] * u_ + mix[2] * v_)) {
      return Verdict::empty;
    }
    const bool is_near = system.step.norm() < r && contraction(enclosure, system, r) < 2;
    return is_near ? Verdict::promising : Verdict::unknown;
  }

  /// At least the norm of 1 - J(centre)⁻¹ J(x) throughout the ball.
  static double contraction(const Enclosure& enclosure, const System& system, double r) {
    const Remainder remainder = enclosure.beyond_jet();
    return system.inverse.col(0).norm() *
               (enclosure.jet.hessian.norm() * r + remainder.in_gradient(r)) +
           system.inverse.rightCols<2>().norm() * remainder.in_hessian(r);
  }

  /// Whether the ball lies in that of a root, which may be found now.
  bool is_known(const Ball& ball, Verdict verdict) {
    const auto holds = [](const Ball& root, const Ball& other) {
      return (root.centre - other.centre).norm() + other.radius < root.radius;
    };
    const auto any_holds = [&](const Ball& other) {
      return std::ranges::any_of(roots_, [&](const Ball& root) { return holds(root, other); });
    };
    if (verdict == Verdict::promising && !any_holds({ball.centre, 0})) {
      const std::optional<Ball> root = isolate(ball);
      if (root && !any_holds({root->centre, 0})) {
        roots_.push_back(*root);
      }
    }
    return any_holds(ball);
  }

  /// Newton's method, then the largest ball about its result that its map contracts into itself.
  [[nodiscard]] std::optional<Ball> isolate(const Ball& start) const {
    Vector3 point = start.centre;
    for (int count = 0; count < 8; ++count) {
      point += system_of(field_->enclose(Ball{point, 0}).jet).step;
      if (!Ball{start.centre, 3 * start.radius}.contains(point)) {
        return std::nullopt;
      }
    }
    for (int halvings = 0; halvings < 8; ++halvings) {
      Ball ball{point, std::ldexp(4 * start.radius, -halvings)};
      const Enclosure enclosure = field_->enclose(ball);
      const System system = system_of(enclosure.jet);
      const double error = system.step.norm() +
                           system.inverse.col(0).norm() * enclosure.remainder.value +
                           system.inverse.rightCols<2>().norm() * enclosure.remainder.gradient;
      if (contraction(enclosure, system, ball.radius) < 0.9 && error < 1e-3 * ball.radius) {
        return ball;
      }
    }
    return std::nullopt;
  }

  const FieldView* field_;
  double threshold_;
  Vector3 u_;
  Vector3 v_;
  std::vector<Ball> roots_;
};

}  // namespace sinew::detail::cells
