#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/radial/wedge_term.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

namespace sinew::detail {

SINEW_INLINE double WedgeTerm::gap(const Vector3& x) const {
  return distance_to(corners_, x) / std::max(apex_width_, base_width_);
}

SINEW_INLINE double WedgeTerm::squared_distance(const Vector3& x, double t, int track) const {
  const Vector3 corner = start(t) + (track == 2 ? t * base_ : 0) * axis_;
  return square((track == 0 ? distance_to_slice(x, t) : (x - corner).norm()) / width(t));
}

SINEW_INLINE Span WedgeTerm::span(const Vector3& x, double from, double to) const {
  const double length = slant_ * (to - from);
  const double distance = distance_to_slice(x, (from + to) / 2);
  const double narrow = std::min(width(from), width(to));
  const double wide = std::max(width(from), width(to));
  return {{std::max(distance - length / 2, 0.0) / wide, (distance + length / 2) / narrow},
          length / narrow,
          gain_ * height_ * (to - from) * base_ * to / square(narrow),
          1 / narrow};
}

SINEW_INLINE double WedgeTerm::width(double t) const {
  return apex_width_ + t * (base_width_ - apex_width_);
}

SINEW_INLINE Vector3 WedgeTerm::start(double t) const {
  return corners_[0] + t * (corners_[1] - corners_[0]);
}

SINEW_INLINE double WedgeTerm::distance_to_slice(const Vector3& x, double t) const {
  return distance_to_segment(start(t), start(t) + t * base_ * axis_, x);
}

SINEW_INLINE Ceiling WedgeTerm::strip_ceiling(const KernelTable& kernel, const Ball& ball,
                                              double from, double to) const {
  const double narrow = std::min(width(from), width(to));
  const double wide = std::max(width(from), width(to));
  const Vector3 offset = (ball.centre - start(to)) / wide;
  const double along = offset.dot(axis_);
  const Stretch longest{(offset - along * axis_).squaredNorm(), -along, to * base_ / wide - along};
  const double radius = (ball.radius + slant_ * (to - from)) / wide;
  const Ceiling most = SegmentTerm::ceiling_along(kernel, longest, radius);
  const double density = gain_ * height_ * (to - from) * wide / square(narrow);
  return {.value = density * most.value, .third = density * most.third};
}

SINEW_INLINE double WedgeTerm::jumps_at(const KernelTable& kernel, const Ball& ball,
                                        const Span& part) const {
  const double slope = std::abs(base_width_ - apex_width_) / height_;
  const double here =
      std::abs(apex_width_ + (base_width_ - apex_width_) * share_of_height(ball.centre));
  double sum = 0;
  for (const Kink& kink : kernel.kinks()) {
    const double flat = 1 - square(kink.distance * slope);
    const double radius = ball.radius + 16 * epsilon * here;
    const double ring =
        4 * std::numbers::pi * (kink.distance * here + radius) * radius / (flat * std::sqrt(flat));
    const double area = flat > 0 ? std::min(ring, corners_.measure()) : corners_.measure();
    const bool reached = part.distance.lower - part.s * radius <= kink.distance;
    sum += reached ? 2 * kink.jump * gain_ * square(part.s * part.s) * area : 0;
  }
  return sum;
}

SINEW_INLINE double WedgeTerm::share_of_height(const Vector3& x) const {
  const Vector3 side = corners_[1] - corners_[0];
  return (x - corners_[0]).dot(side - side.dot(axis_) * axis_) / square(height_);
}

}  // namespace sinew::detail
