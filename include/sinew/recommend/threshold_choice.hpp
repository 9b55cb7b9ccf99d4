#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>

#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/recommend/analyze.hpp"

namespace sinew {

namespace detail {

/// The recommended interval, less a margin at each end, where a mesh would be slow and fragile.
Range usable_thresholds(const Report& report);

/// The least of a field over the points within `radius` of a piece, by descents from all around it.
/// At that distance, a step goes downhill sideways and is drawn back.
double least_around(const FieldView& field, const Simplex& piece, double radius);

}  // namespace detail

/// The highest threshold in the recommended interval at which the solid holds every point within
/// `radius` of the skeleton, free ends included. The thinnest place is found by search, not proven.
/// Throws InputError if there is no such threshold.
template <SkeletonField F>
double threshold_for_radius(const F& field, const Report& report, double radius) {
  detail::require_positive("the least radius", radius);
  const Range usable = detail::usable_thresholds(report);
  const detail::FieldView view(field);
  double threshold = usable.upper;
  for (const Piece& piece : pieces(field.skeleton(), 1e-3 * radius)) {
    threshold = std::min(threshold, detail::least_around(view, piece.simplex, radius));
  }
  if (threshold < usable.lower) {
    throw InputError("a least radius of " + detail::to_text(radius) + " needs a threshold of " +
                     detail::to_text(threshold) +
                     "; expected a smaller one, as the recommended interval starts at " +
                     detail::to_text(usable.lower));
  }
  return threshold;
}

/// The threshold in the recommended interval at which the mesh made with `options` has this volume,
/// to a thousandth. Throws InputError, with the nearest that can be had, if there is none.
template <Field F, Executor E = ThreadExecutor>
double threshold_for_volume(const F& field, const Report& report, double volume,
                            const MeshOptions& options = {}, const E& executor = {}) {
  detail::require_positive("the volume", volume);
  const Range usable = detail::usable_thresholds(report);
  Range bracket = usable;
  double threshold = usable.middle();
  double found = 0;
  for (int step = 0; step < 30; ++step) {
    const Surface surface = polygonize(field, threshold, options, executor);
    if (surface.triangles.empty()) {
      throw InputError("the threshold " + detail::to_text(threshold) +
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
      const Simplex triangle = detail::triangle_of(surface, k);
      rate += static_cast<double>(stride) * triangle.measure() /
              field.enclose(Ball{triangle[0], 0}).jet.gradient.norm();
    }
    const double next = std::clamp(threshold * std::pow(found / volume, found / (rate * threshold)),
                                   usable.lower, usable.upper);
    threshold = bracket.contains(next) ? next : bracket.middle();
  }
  throw InputError("no threshold in the recommended interval gives a volume of " +
                   detail::to_text(volume) + "; the nearest is " + detail::to_text(found) +
                   ", at " + detail::to_text(threshold));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/threshold_choice.ipp"
#endif
