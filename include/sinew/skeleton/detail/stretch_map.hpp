#pragma once

#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/skeleton/style.hpp"

namespace sinew::detail {

/// The linear map that a Style's stretch stands for. It takes the unit vector along each of the
/// stretch's vectors to that vector, and keeps the directions that are square to them all. The
/// stretched kernel is round in the space that `to_round` leads to.
struct StretchMap {
  StretchMap() = default;
  explicit StretchMap(const std::vector<Vector3>& stretch);

  [[nodiscard]] bool is_none() const { return factors.width() == 0; }
  [[nodiscard]] Vector3 round(const Vector3& point) const { return to_round * point; }

  /// At least the error of `round(point)`.
  [[nodiscard]] double rounding(const Vector3& point) const {
    return 4 * epsilon * point.lpNorm<1>() / factors.lower;
  }

  /// Holds the image of the ball.
  [[nodiscard]] Ball round(const Ball& ball) const {
    return {round(ball.centre), ball.radius / factors.lower + rounding(ball.centre)};
  }

  /// Holds the widths of a stretched kernel in every direction.
  [[nodiscard]] Range stretched(const Range& widths) const {
    return {widths.lower * factors.lower, widths.upper * factors.upper};
  }

  Matrix3 to_round = Matrix3::Identity();
  Matrix3 from_round = Matrix3::Identity();
  Range factors{1, 1};  ///< Holds the factor by which `from_round` changes any length.
};

/// The share of a radius that the style's stretch leaves, in the direction where it leaves least.
inline double thinning_of(const Style& style) {
  const double least = StretchMap(style.stretch).factors.lower;
  return least < 1 - 1e-9 ? least : 1;
}

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/skeleton/detail/stretch_map.ipp"
#endif
