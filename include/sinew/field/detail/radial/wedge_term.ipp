#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/radial/family.hpp"
#include "sinew/field/detail/radial/wedge_term.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

namespace sinew::detail {

/// The Family of a wedge's slices.
class WedgeSlices {
 public:
  static constexpr int tracks = 3;

  explicit WedgeSlices(const WedgeTerm& wedge)
      : corners_(wedge.corners),
        axis_((corners_[2] - corners_[1]).normalized()),
        base_((corners_[2] - corners_[1]).norm()),
        height_(2 * corners_.measure() / base_),
        slant_(std::max((corners_[1] - corners_[0]).norm(), (corners_[2] - corners_[0]).norm())),
        apex_width_(wedge.apex_width),
        base_width_(wedge.base_width),
        gain_(wedge.gain) {}

  [[nodiscard]] Enclosure share(const KernelTable& kernel, const Ball& ball, bool bounded) const {
    // Near the rim of a compact kernel, a slice is the small difference of numbers near the gain.
    const double noise = kernel.support() < infinity ? gain_ : 0;
    Enclosure share =
        FamilyIntegral(kernel, *this, ball.centre, noise).share(slant_ + corners_[0].norm());
    if (bounded) {
      double jumps = 0;
      share.values = {0, 0};
      for_each_span(kernel, *this, ball, [&](double from, double to, const Span& part) {
        const Ceiling most = strip_ceiling(kernel, ball, from, to);
        share.values.upper += (1 + 1e-9) * most.value;
        share.remainder.third += (1 + 1e-9) * most.third * part.s * part.s * part.s;
        jumps = std::max(jumps, jumps_at(kernel, ball, part));
      });
      share.remainder.hessian += jumps;
    }
    return share;
  }

  [[nodiscard]] double squared_distance(const Vector3& x, double t, int track) const {
    const Vector3 corner = start(t) + (track == 2 ? t * base_ : 0) * axis_;
    return square((track == 0 ? distance_to_slice(x, t) : (x - corner).norm()) / width(t));
  }

  [[nodiscard]] Span span(const Vector3& x, double from, double to) const {
    const double length = slant_ * (to - from);
    const double distance = distance_to_slice(x, (from + to) / 2);
    const double narrow = std::min(width(from), width(to));
    const double wide = std::max(width(from), width(to));
    return {{std::max(distance - length / 2, 0.0) / wide, (distance + length / 2) / narrow},
            length / narrow,
            gain_ * height_ * (to - from) * base_ * to / square(narrow),
            1 / narrow};
  }

  /// Derivatives across a slice go under its integral; the derivative along it is the kernel at
  /// one end less the kernel at the other.
  [[nodiscard]] Jet jet(const KernelTable& kernel, const Vector3& x, double t) const {
    const double s = 1 / width(t);
    const Vector3 offset = s * (x - start(t));
    const Vector3 across = offset - offset.dot(axis_) * axis_;
    const Stretch slice{across.squaredNorm(), -offset.dot(axis_),
                        s * t * base_ - offset.dot(axis_)};
    const Profile line = kernel.along(slice);
    const Profile first = kernel.profile(slice.c2 + square(slice.from));
    const Profile last = kernel.profile(slice.c2 + square(slice.to));
    const double axial = slice.to * last.slope - slice.from * first.slope - line.slope;
    const Vector3 mixed = 2 * (first.slope - last.slope) * across + axial * axis_;
    const Matrix3 half =
        axis_ * mixed.transpose() + across * Vector3(2 * line.curvature * across).transpose();
    Matrix3 hessian = half + half.transpose();
    hessian.diagonal().array() += 2 * line.slope;
    const double unit = gain_ * height_ * s;
    return {unit * line.value,
            unit * s * (2 * line.slope * across + (first.value - last.value) * axis_),
            unit * s * s * hessian};
  }

 private:
  /// Bounds on the integrals of a kernel and its third derivatives along a stretch, throughout a
  /// ball. Each layer counts at its inner radius.
  static Ceiling ceiling_along(const KernelTable& kernel, const Stretch& stretch, double radius) {
    const double total = stretch.to - stretch.from;
    Ceiling sum;
    double inner = stretch.distance();
    double counted = 0;
    for (double offset = 0.3; counted < total; offset += std::max(0.3, 0.3 * offset)) {
      const Ceiling most = kernel.ceiling(inner - radius);
      const double rest = total - counted;
      const bool last = offset > 1e20 || (rest * most.third <= 0.05 * sum.third &&
                                          rest * most.value <= 0.05 * sum.value);
      inner = std::hypot(stretch.distance(), offset);
      const double layer = last ? rest : std::clamp(stretch.within(inner) - counted, 0.0, rest);
      sum.value += layer * most.value;
      sum.third += layer * most.third;
      counted = last ? total : counted + layer;
    }
    return sum;
  }

  [[nodiscard]] double width(double t) const {
    return apex_width_ + t * (base_width_ - apex_width_);
  }

  [[nodiscard]] Vector3 start(double t) const {
    return corners_[0] + t * (corners_[1] - corners_[0]);
  }

  [[nodiscard]] double distance_to_slice(const Vector3& x, double t) const {
    return distance_to_segment(start(t), start(t) + t * base_ * axis_, x);
  }

  /// Each slice of a strip lies within the strip's length of part of the longest.
  [[nodiscard]] Ceiling strip_ceiling(const KernelTable& kernel, const Ball& ball, double from,
                                      double to) const {
    const double narrow = std::min(width(from), width(to));
    const double wide = std::max(width(from), width(to));
    const Vector3 offset = (ball.centre - start(to)) / wide;
    const double along = offset.dot(axis_);
    const Stretch longest{(offset - along * axis_).squaredNorm(), -along,
                          to * base_ / wide - along};
    const double radius = (ball.radius + slant_ * (to - from)) / wide;
    const Ceiling most = ceiling_along(kernel, longest, radius);
    const double density = gain_ * height_ * (to - from) * wide / square(narrow);
    return {.value = density * most.value, .third = density * most.third};
  }

  /// The points within R times their own width of a place form an ellipse, if R times the slope of
  /// the width is below 1. The area that the ball's radius adds to it follows in closed form.
  [[nodiscard]] double jumps_at(const KernelTable& kernel, const Ball& ball,
                                const Span& part) const {
    const double slope = std::abs(base_width_ - apex_width_) / height_;
    const double here =
        std::abs(apex_width_ + (base_width_ - apex_width_) * share_of_height(ball.centre));
    double sum = 0;
    for (const Kink& kink : kernel.kinks()) {
      const double flat = 1 - square(kink.distance * slope);
      const double radius = ball.radius + 16 * epsilon * here;
      const double ring = 4 * std::numbers::pi * (kink.distance * here + radius) * radius /
                          (flat * std::sqrt(flat));
      const double area = flat > 0 ? std::min(ring, corners_.measure()) : corners_.measure();
      const bool reached = part.distance.lower - part.s * radius <= kink.distance;
      sum += reached ? 2 * kink.jump * gain_ * square(part.s * part.s) * area : 0;
    }
    return sum;
  }

  [[nodiscard]] double share_of_height(const Vector3& x) const {
    const Vector3 side = corners_[1] - corners_[0];
    return (x - corners_[0]).dot(side - side.dot(axis_) * axis_) / square(height_);
  }

  Simplex corners_;
  Vector3 axis_;
  double base_;
  double height_;
  double slant_;
  double apex_width_;
  double base_width_;
  double gain_;
};

SINEW_INLINE TermCluster WedgeTerm::cluster() const {
  const Range widths{std::min(apex_width, base_width), std::max(apex_width, base_width)};
  return {corners.bounds(), widths, gain * corners.measure() / square(widths.lower)};
}

SINEW_INLINE double WedgeTerm::gap(const Vector3& x) const {
  return distance_to(corners, x) / std::max(apex_width, base_width);
}

SINEW_INLINE Enclosure WedgeTerm::share(const KernelTable& kernel, const Ball& ball,
                                        bool bounded) const {
  return WedgeSlices(*this).share(kernel, ball, bounded);
}

SINEW_INLINE std::vector<WedgeTerm> wedges_of(const Simplex& triangle, const Sizing& sizing) {
  const std::array<double, 3>& width = sizing.width;
  const auto low =
      static_cast<std::size_t>(std::min_element(width.begin(), width.end()) - width.begin());
  const auto high =
      static_cast<std::size_t>(std::max_element(width.begin(), width.end()) - width.begin());
  const std::size_t middle = 3 - low - high;
  const double share = (width[middle] - width[low]) / (width[high] - width[low]);
  const Vector3 cut = triangle[low] + share * (triangle[high] - triangle[low]);
  std::vector<WedgeTerm> wedges;
  for (const std::size_t apex : {low, high}) {
    const Simplex wedge{triangle[apex], triangle[middle], cut};
    if (wedge.measure() > 1e-14 * triangle.measure()) {
      wedges.push_back({wedge, width[apex], width[middle], sizing.gain});
    }
  }
  return wedges;
}

}  // namespace sinew::detail
