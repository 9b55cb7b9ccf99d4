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

double threshold_for_volume(const FieldView& field, const Report& report, double volume,
                            const MeshOptions& options, const ExecutorView& executor);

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
  return detail::threshold_for_volume(detail::FieldView(field), report, volume, options,
                                      detail::ExecutorView(executor, options.monitor.stop));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/threshold_choice.ipp"
#endif
