#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "scalar_cauchy.hpp"

namespace bench {

/// The jet of Cauchy segments at a point, by direct summation, with bounds about it.
///
/// Over a ball of radius ρ, the terms of order k of a source's field f are at most
/// f C(k + 3, 3) qᵏ, where q = ρ / ℓ and ℓ² = 1 / s² + its squared distance.
class PlainExpansion {
 public:
  [[gnu::flatten]] PlainExpansion(const scalar::Field<scalar::Segment>& field,
                                  const sinew::Vector3& centre) {
    shares_.reserve(field.terms().size());
    for (const scalar::Segment& segment : field.terms()) {
      const scalar::Segment::View view = segment.view_from(centre);
      segment.add_to(jet_, view);
      shares_.push_back(share_of(segment, view));
    }
    jet_ = scalar::completed(jet_);
  }

  [[nodiscard]] const sinew::Jet& jet() const { return jet_; }

  /// The most by which the gradient differs from g + H δ within a radius, along a unit vector.
  /// Along a segment, its field's derivative is the kernel at one end less the kernel at the other,
  /// which gives a far smaller bound on a ridge.
  [[nodiscard]] double remainder_along(const sinew::Vector3& direction, double radius) const {
    double sum = 0;
    for (const Share& share : shares_) {
      const double whole = share.whole.gradient_remainder(radius);
      const double along = std::abs(direction.dot(share.axis));
      const double across = std::sqrt(std::max(1 - along * along, 0.0));
      sum += std::min(whole, along * share.ends.value_remainder(radius) + across * whole);
    }
    return sum;
  }

  /// The most by which the Hessian moves within a radius.
  [[nodiscard]] double hessian_change(double radius) const {
    double sum = 0;
    for (const Share& share : shares_) {
      sum += share.whole.hessian_change(radius);
    }
    return sum;
  }

 private:
  struct Source {
    double value = 0;
    double per_l = 0;

    /// 1 / (1 - q), and huge where the series diverges.
    [[nodiscard]] double growth(double radius) const {
      return 1 / std::max(1 - radius * per_l, 1e-12);
    }

    [[nodiscard]] double value_remainder(double radius) const {
      const double w = growth(radius);
      return value * (w * w * w * w - 1 - 4 * radius * per_l);
    }

    [[nodiscard]] double gradient_remainder(double radius) const {
      const double w = growth(radius);
      return value * per_l * (4 * w * w * w * w * w - 4 - 20 * radius * per_l);
    }

    [[nodiscard]] double hessian_change(double radius) const {
      const double w = growth(radius);
      return 20 * value * per_l * per_l * (w * w * w * w * w * w - 1);
    }
  };

  struct Share {
    sinew::Vector3 axis;
    Source whole;
    Source ends;  ///< Both, as if at the distance of the nearer.
  };

  static Share share_of(const scalar::Segment& segment, const scalar::Segment::View& view) {
    const double beyond = std::max({view.start, -view.end, 0.0});
    const double l = std::sqrt(1 + view.across.squaredNorm() + beyond * beyond);
    const double a = view.line.at_start;
    const double b = view.line.at_end;
    const double s = segment.s();
    return {segment.axis(),
            {segment.scale() * view.line.i2, s / l},
            {segment.scale() * s * (a * a + b * b), s * std::sqrt(std::max(a, b))}};
  }

  sinew::Jet jet_;
  std::vector<Share> shares_;
};

}  // namespace bench
