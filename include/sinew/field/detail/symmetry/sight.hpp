#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "sinew/skeleton/curves.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

namespace sinew::detail {

/// How the measure of a shape is spread over the distances from one point.
class Sight {
 public:
  /// All of it may lie at any distance from this one on.
  Sight(double distance, double measure) : distance_(distance), measure_(measure) {}

  /// Of a point, a segment or a triangle.
  Sight(const Simplex& simplex, const Vector3& point)
      : dimension_(simplex.size() - 1), measure_(simplex.measure()) {
    if (dimension_ != 1) {
      distance_ = distance_to(simplex, point);
      return;
    }
    const Vector3 axis = (simplex[1] - simplex[0]) / measure_;
    const Vector3 offset = point - (simplex[0] + simplex[1]) / 2;
    foot_ = std::abs(offset.dot(axis));
    c2_ = offset.cross(axis).squaredNorm();
    distance_ = std::sqrt(c2_ + square(std::max(foot_ - measure_ / 2, 0.0)));
  }

  Sight(const ArcFrame& arc, const Vector3& point)
      : dimension_(1), measure_(arc.extent), curvature_(arc.curvature) {
    const Vector3 offset = point - arc.middle;
    const double along = offset.dot(arc.tangent);
    const double inward = offset.dot(arc.inward);
    const double x = curvature_ * along;
    const double y = 1 - curvature_ * inward;
    spread_ = std::sqrt(x * x + y * y) + 1e-100;
    foot_ = std::abs(std::atan2(x, y)) / curvature_;
    c2_ = square(offset.dot(arc.tangent.cross(arc.inward))) +
          square((x * along - inward * (1 + y)) / (1 + spread_));
    const double past_end = std::max(foot_ - measure_ / 2, 0.0);
    const double chord = 2 * std::sin(curvature_ * past_end / 2) / curvature_;
    distance_ = std::sqrt(c2_ + spread_ * square(chord));
  }

  [[nodiscard]] double distance() const { return distance_; }
  [[nodiscard]] double measure() const { return measure_; }

  /// At least the measure within a distance; exactly that for a curve. A convex sheet lies beyond
  /// the plane through its nearest point.
  [[nodiscard]] double within(double reach) const {
    if (reach < distance_) {
      return 0;
    }
    if (dimension_ == 2) {
      return std::min(measure_, std::numbers::pi * (square(reach) - square(distance_)));
    }
    return dimension_ == 1 ? length_within(reach) : measure_;
  }

  /// At least the measure between two distances.
  [[nodiscard]] double between(double inner, double outer) const {
    if (dimension_ == 2) {
      return std::min(within(outer),
                      std::numbers::pi * (square(outer) - square(std::max(inner, 0.0))));
    }
    return within(outer) - (dimension_ == 1 ? within(inner) : 0);
  }

 private:
  [[nodiscard]] double length_within(double reach) const {
    const double chord = std::sqrt(std::max(square(reach) - c2_, 0.0) / spread_);
    const auto about = [&](double middle, double half) {
      return std::max(
          std::min(middle + half, measure_ / 2) - std::max(middle - half, -measure_ / 2), 0.0);
    };
    if (curvature_ * chord >= 2 || chord >= foot_ + measure_) {
      return measure_;
    }
    if (curvature_ == 0) {
      return about(foot_, chord);
    }
    const double half = 2 * std::asin(curvature_ * chord / 2) / curvature_;
    return about(foot_, half) + about(foot_ - 2 * std::numbers::pi / curvature_, half);
  }

  std::size_t dimension_ = 0;
  double distance_ = 0;
  double measure_;

  // A curve's point at some chord from the foot, the nearest point of its line or circle, is at the
  // squared distance c2 + spread chord².
  double curvature_ = 0;
  double foot_ = 0;  ///< Along the curve, from its middle.
  double c2_ = 0;
  double spread_ = 1;
};

}  // namespace sinew::detail
