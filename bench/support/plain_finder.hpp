#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <utility>
#include <vector>

#include "plain_bounds.hpp"
#include "sinew/core/detail/spectrum.hpp"
#include "sinew/critical/critical_set.hpp"
#include "sinew/kernel/cauchy.hpp"

namespace bench {

/// Branch and bound in its plainest form. A box is dropped if the derivative along the gradient or
/// an eigenvector keeps its sign over it, or if it lies in a ball that has just one root.
/// Otherwise it is halved.
class PlainSearch {
 public:
  PlainSearch(const sinew::Skeleton& skeleton, double width) : field_(skeleton), width_(width) {}

  sinew::CriticalSet run(const sinew::OrientedBox& domain) && {
    found_.certified = true;
    search(domain);
    std::ranges::sort(found_.points, {}, &sinew::CriticalPoint::value);
    return std::move(found_);
  }

 private:
  using Vector3 = sinew::Vector3;

  /// The allowance for rounding, as a share of the value, with lengths in kernel widths.
  static constexpr double rounding = 1e-13;

  /// Radii of boxes, in kernel widths: where Newton's method is tried, and where the search fails.
  static constexpr double newton_radius = 0.05;
  static constexpr double least_radius = 1e-9;

  static constexpr int most_newton_steps = 12;

  void search(const sinew::OrientedBox& box) {
    if (!found_.certified || is_settled(box)) {
      return;
    }
    if (box.half.norm() < least_radius * width_) {
      found_.certified = false;
      found_.unresolved = box.bounds();
      return;
    }
    Eigen::Index longest = 0;
    box.half.maxCoeff(&longest);
    sinew::OrientedBox part = box;
    part.half[longest] /= 2;
    for (const double side : {-1.0, 1.0}) {
      part.centre = box.centre + side * part.half[longest] * box.axes.col(longest);
      search(part);
    }
  }

  bool is_settled(const sinew::OrientedBox& box) {
    ++found_.work.boxes;
    const PlainExpansion expansion(field_, box.centre);
    const double radius = box.half.norm();
    if (has_no_root(box, expansion) || is_covered({box.centre, radius})) {
      return true;
    }
    const Vector3 step = newton_step(expansion.jet());
    if (radius < newton_radius * width_ && step.norm() < radius) {
      add_root_near(box.centre + step, radius);
    }
    return false;
  }

  [[nodiscard]] bool has_no_root(const sinew::OrientedBox& box,
                                 const PlainExpansion& expansion) const {
    const sinew::Jet& jet = expansion.jet();
    const auto keeps_sign = [&](const Vector3& direction) {
      const double linear =
          (box.axes.transpose() * jet.hessian * direction).cwiseAbs().dot(box.half);
      const double spare = std::abs(direction.dot(jet.gradient)) - linear - gradient_noise(jet);
      return spare > 0 && spare > expansion.remainder_along(direction, box.half.norm());
    };
    if (keeps_sign(jet.gradient.normalized())) {
      return true;
    }
    const sinew::Matrix3 vectors = sinew::detail::spectrum(jet.hessian).vectors;
    return keeps_sign(vectors.col(0)) || keeps_sign(vectors.col(1)) || keeps_sign(vectors.col(2));
  }

  [[nodiscard]] bool is_covered(const sinew::Ball& ball) const {
    return std::ranges::any_of(found_.points, [&](const sinew::CriticalPoint& point) {
      return ball.radius < point.radius &&
             sinew::Ball{point.position, point.radius - ball.radius}.contains(ball.centre);
    });
  }

  [[nodiscard]] double gradient_noise(const sinew::Jet& jet) const {
    return rounding * jet.value / width_;
  }

  static Vector3 newton_step(const sinew::Jet& jet) {
    return -(jet.hessian.inverse() * jet.gradient);
  }

  void add_root_near(const Vector3& start, double reach) {
    Vector3 place = start;
    for (int k = 0; k < most_newton_steps; ++k) {
      if (!sinew::Ball{start, reach}.contains(place) || is_covered({place, 0})) {
        return;
      }
      ++found_.work.newton_steps;
      const sinew::Jet jet = field_.jet(place);
      if (jet.gradient.norm() < gradient_noise(jet)) {
        add_root(place);
        return;
      }
      place += newton_step(jet);
    }
  }

  /// No other root lies in a ball over which the Hessian moves by less than its least |eigenvalue|.
  /// In the far smaller ball of the error it moves by less than half of that, so one root does.
  void add_root(const Vector3& place) {
    const PlainExpansion expansion(field_, place);
    const sinew::Jet& jet = expansion.jet();
    const Vector3 eigenvalues = sinew::detail::spectrum(jet.hessian).values;
    const double least = eigenvalues.cwiseAbs().minCoeff() - gradient_noise(jet) / width_;
    const double error = 4 * gradient_noise(jet) / least;
    double radius = width_ / 2;
    while (radius > least_radius * width_ && expansion.hessian_change(radius) >= least) {
      radius *= 0.8;
    }
    if (least > 0 && radius > std::max(4 * error, least_radius * width_)) {
      found_.points.push_back({.position = place,
                               .value = jet.value,
                               .index = static_cast<int>((eigenvalues.array() > 0).count()),
                               .values = {jet.value * (1 - rounding), jet.value * (1 + rounding)},
                               .radius = radius,
                               .error = error});
    }
  }

  scalar::Field<scalar::Segment> field_;
  double width_;
  sinew::CriticalSet found_;
};

template <class F>
concept CauchySkeletonField = sinew::Field<F> && requires(const F& field) {
  { field.skeleton() } -> std::convertible_to<sinew::Skeleton>;
  { field.kernel() } -> std::convertible_to<sinew::Cauchy>;
};

/// The baseline among finders: scalar, on one thread, and for Cauchy segments alone.
struct PlainFinder {
  template <CauchySkeletonField F, sinew::Executor E>
  [[nodiscard]] sinew::CriticalSet find(const F& field, const E& /*executor*/) const {
    return PlainSearch(field.skeleton(), field.feature_size()).run(field.domain());
  }
};

/// Whether each point of one set is a point of the other, of the same index.
inline bool have_same_points(const sinew::CriticalSet& first, const sinew::CriticalSet& second) {
  const auto is_in_second = [&](const sinew::CriticalPoint& point) {
    return std::ranges::any_of(second.points, [&](const sinew::CriticalPoint& other) {
      return other.index == point.index && other.ball().contains(point.position);
    });
  };
  return first.points.size() == second.points.size() &&
         std::ranges::all_of(first.points, is_in_second);
}

}  // namespace bench
