#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "sinew/field/detail/radial/quadrature.hpp"
#include "sinew/field/detail/radial/share.hpp"
#include "sinew/skeleton/primitives.hpp"

namespace sinew::detail {

class PointTerm {
 public:
  PointTerm(Vector3 position, double s, double weight)
      : position_(std::move(position)), s_(s), weight_(weight) {}

  static double cost() { return 0.2; }

  [[nodiscard]] double gap(const Vector3& x) const { return s_ * (x - position_).norm(); }

  template <Radial R>
  [[nodiscard]] Enclosure share(const R& kernel, const Ball& ball, bool bounded) const {
    const Vector3 offset = s_ * (ball.centre - position_);
    const double distance = offset.norm();
    const Jet jet = radial_jet(kernel.profile(offset.squaredNorm()), offset);
    Enclosure share = share_with_errors(jet, 0, 0, distance);
    if (bounded) {
      const double radius = s_ * ball.radius;
      const auto between = [&](double a, double b) {
        return a <= distance && distance <= b ? 1.0 : 0.0;
      };
      set_bounds(share, kernel.ceiling(distance - radius), kink_jumps(kernel, radius, between));
    }
    return in_units(share, s_, weight_);
  }

 private:
  Vector3 position_;
  double s_;
  double weight_;
};

/// Derivatives across the axis go under the integral; the derivative along it is the kernel at one
/// end less the kernel at the other.
class SegmentTerm {
 public:
  SegmentTerm(Vector3 start, Vector3 axis, double length, double s, double weight)
      : start_(std::move(start)),
        axis_(std::move(axis)),
        length_(s * length),
        s_(s),
        scale_(weight / s) {}

  static double cost() { return 0.5; }

  [[nodiscard]] double gap(const Vector3& x) const { return locate(x).stretch.distance(); }

  template <Radial R>
  [[nodiscard]] Enclosure share(const R& kernel, const Ball& ball, bool bounded) const {
    const auto [across, stretch] = locate(ball.centre);
    const LineProfile line = kernel.along(stretch);
    const std::array<double, 2> q = {stretch.c2 + square(stretch.from),
                                     stretch.c2 + square(stretch.to)};
    const std::array<Profile, 2> ends = {kernel.profile(q[0]), kernel.profile(q[1])};

    Jet jet = radial_jet(line.integrals, across);
    const double axial = 2 * (stretch.to * ends[1].slope - stretch.from * ends[0].slope);
    const Vector3 mixed =
        2 * (ends[0].slope - ends[1].slope) * across + (axial / 2 - line.integrals.slope) * axis_;
    jet.gradient += (ends[0].value - ends[1].value) * axis_;
    jet.hessian += mixed * axis_.transpose() + axis_ * mixed.transpose();
    const double cancelled = radial_rounding * (1 + std::min(q[0], q[1])) *
                             (ends[0].value + ends[1].value - ends[0].slope - ends[1].slope);
    Enclosure share = share_with_errors(jet, line.error + cancelled, length_, stretch.distance());
    if (bounded) {
      const double radius = s_ * ball.radius;
      bound(share, kernel, stretch, radius);
      share.flatness.kind = Flatness::Kind::line;
      share.flatness.axis = axis_;
      share.flatness.third = kernel.ceiling(std::sqrt(q[0]) - radius).second +
                             kernel.ceiling(std::sqrt(q[1]) - radius).second;
    }
    return in_units(share, s_, scale_);
  }

  static Ceiling ceiling_along(const KernelTable& kernel, const Stretch& stretch, double radius) {
    return integrate_ceiling(kernel, stretch.distance(), stretch.to - stretch.from, radius,
                             [&](double distance) { return stretch.within(distance); });
  }

 private:
  struct Place {
    Vector3 across;
    Stretch stretch;
  };

  [[nodiscard]] Place locate(const Vector3& x) const {
    const Vector3 offset = s_ * (x - start_);
    const double along = offset.dot(axis_);
    const Vector3 across = offset - along * axis_;
    return {across, {across.squaredNorm(), -along, length_ - along}};
  }

  static void bound(Enclosure& share, const KernelTable& kernel, const Stretch& stretch,
                    double radius) {
    const auto between = [&](double a, double b) { return stretch.within(b) - stretch.within(a); };
    set_bounds(share, ceiling_along(kernel, stretch, radius), kink_jumps(kernel, radius, between));
  }

  Vector3 start_;
  Vector3 axis_;
  double length_;
  double s_;
  double scale_;
};

}  // namespace sinew::detail
