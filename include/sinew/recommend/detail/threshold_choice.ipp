#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/recommend/threshold_choice.hpp"
#include "sinew/skeleton/detail/closest_point.hpp"

namespace sinew::detail {

SINEW_INLINE Range usable_thresholds(const Report& report) {
  if (!report.recommended) {
    throw InputError("no interval is recommended; expected a model whose topology can be matched");
  }
  const double width = report.recommended->upper - report.recommended->lower;
  return {report.recommended->lower + 0.002 * width, report.recommended->upper - 0.002 * width};
}

SINEW_INLINE double least_around(const FieldView& field, const Simplex& piece, double radius) {
  std::vector<Ball> walkers;
  const auto steps =
      static_cast<int>(std::clamp(piece.bounds().sizes().norm() / field.feature_size(), 1.0, 16.0));
  for (std::size_t k = 0; k < piece.size(); ++k) {
    for (int step = 0; step < steps; ++step) {
      const Vector3 foot = piece[k] + (piece[(k + 1) % piece.size()] - piece[k]) * step / steps;
      for (Eigen::Index side = 0; side < 6; ++side) {
        walkers.push_back({foot + (side < 3 ? radius : -radius) * Vector3::Unit(side % 3), 0});
      }
    }
  }
  double least = infinity;
  double stride = std::max(radius, field.feature_size()) / 2;
  for (int round = 0; round < 40; ++round, stride *= 0.85) {
    const std::vector<Enclosure> enclosures = field.enclose(walkers);
    for (std::size_t k = 0; k < walkers.size(); ++k) {
      least = std::min(least, enclosures[k].jet.value);
      const Vector3& here = walkers[k].centre;
      Vector3 downhill = -enclosures[k].jet.gradient;
      if (nerve::distance_to(piece, here) > 0.999 * radius) {
        const Vector3 outward = (here - closest_point(piece, here)).normalized();
        downhill -= std::max(downhill.dot(outward), 0.0) * outward;
      }
      const Vector3 next = here + stride * downhill.normalized();
      const Vector3 foot = closest_point(piece, next);
      const bool too_far = nerve::distance_to(piece, next) > radius;
      walkers[k].centre = too_far ? Vector3(foot + radius * (next - foot).normalized()) : next;
    }
  }
  return least;
}

}  // namespace sinew::detail
