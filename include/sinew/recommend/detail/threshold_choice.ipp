#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/recommend/threshold_choice.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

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
      if (distance_to(piece, here) > 0.999 * radius) {
        const Vector3 outward = (here - closest_point(piece, here)).normalized();
        downhill -= std::max(downhill.dot(outward), 0.0) * outward;
      }
      const Vector3 next = here + stride * downhill.normalized();
      const Vector3 foot = closest_point(piece, next);
      const bool too_far = distance_to(piece, next) > radius;
      walkers[k].centre = too_far ? Vector3(foot + radius * (next - foot).normalized()) : next;
    }
  }
  return least;
}

SINEW_INLINE double threshold_for_volume(const FieldView& field, const Report& report,
                                         double volume, const MeshOptions& options,
                                         const ExecutorView& executor) {
  require_positive("the volume", volume);
  const Range usable = usable_thresholds(report);
  Range bracket = usable;
  double threshold = usable.middle();
  double found = 0;
  for (int step = 0; step < 30; ++step) {
    const Surface surface = surface_of(field, threshold, options, executor);
    if (surface.triangles.empty()) {
      throw InputError("the threshold " + to_text(threshold) +
                       " could not be meshed: " + std::string(to_string(surface.status)));
    }
    found = measure(surface).volume;
    const bool too_large = found > volume;
    if (std::abs(found / volume - 1) < 1e-3) {
      return threshold;
    }
    if (threshold == (too_large ? usable.upper : usable.lower)) {
      break;
    }
    (too_large ? bracket.lower : bracket.upper) = threshold;

    // The volume falls at the rate ∫ dA / |∇f|. Newton's step is taken on the logarithms.
    const std::size_t stride = surface.triangles.size() / 2000 + 1;
    double rate = 0;
    for (std::size_t k = 0; k < surface.triangles.size(); k += stride) {
      const auto [a, b, c] = surface.triangles[k];
      const Simplex triangle{surface.vertices[a], surface.vertices[b], surface.vertices[c]};
      rate += static_cast<double>(stride) * triangle.measure() /
              field.enclose(Ball{triangle[0], 0}).jet.gradient.norm();
    }
    const double next = std::clamp(threshold * std::pow(found / volume, found / (rate * threshold)),
                                   usable.lower, usable.upper);
    threshold = bracket.contains(next) ? next : bracket.middle();
  }
  throw InputError("no threshold in the recommended interval gives a volume of " + to_text(volume) +
                   "; the nearest is " + to_text(found) + ", at " + to_text(threshold));
}

}  // namespace sinew::detail
