#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "sinew/recommend/detail/analysis.hpp"

namespace sinew {

template <Primitive... Shapes>
struct Filling {
  BasicSkeleton<Shapes...> skeleton;  ///< The old primitives, then the new points.
  std::size_t points = 0;
  Report report;        ///< Its critical points and sweep; the intervals are not graded.
  bool filled = false;  ///< The report proves that the solid has no void at the threshold.
};

namespace detail {

/// Voids that are about to open count too, so that the threshold is not on an edge.
Path cavities_near(const CriticalNet& net, const OrientedBox& domain, double threshold);

double clearance(const std::vector<Piece>& pieces, const Vector3& point);

}  // namespace detail

/// Makes a shell solid at a threshold by putting a point in each void, at its deepest place, until
/// none is left. This is the dissertation's imitation of a tetrahedron; for a true one, see
/// Tetrahedron. The points are parts of their own, so the new skeleton's topology is not that of
/// the solid.
template <Kernel K, Primitive... Shapes,
          Policies<ConvolutionField<K, Shapes...>> P = DefaultPolicies, Executor E = ThreadExecutor>
Filling<Shapes...> fill_voids(const ConvolutionField<K, Shapes...>& field, double threshold,
                              const P& policies = {}, const E& executor = {}) {
  constexpr int most_rounds = 30;
  detail::require_positive("the threshold", threshold);
  const std::vector<Piece> shell = detail::pieces_of(field);
  Filling<Shapes...> result;
  result.skeleton = field.skeleton();
  for (int round = 0;; ++round) {
    const ConvolutionField<K, Shapes...> current = field.with(result.skeleton);
    Report& report = result.report;
    try {
      detail::find_and_sweep(current, policies, executor, detail::monitor_of(policies), {}, report);
    } catch (const detail::Stopped&) {
      report = detail::stopped_report();
      return result;
    }
    const Path cavities = detail::cavities_near(report.sweep.net, current.domain(), threshold);
    if (cavities.empty() || round == most_rounds || !report.critical.certified) {
      result.filled = cavities.empty() && report.sweep.net.complete();
      return result;
    }
    for (const Vector3& cavity : cavities) {
      // The point falls to a quarter by the nearest wall, and lifts the field a tenth over the
      // threshold a third of the way there.
      const double room = std::max(detail::clearance(shell, cavity), field.feature_size());
      double s = 0.25 / room;
      while (field.kernel().profile(detail::square(s * room)).value >
             field.kernel().profile(0).value / 4) {
        s *= 1.1;
      }
      const double missing = 1.1 * threshold - current.value(cavity);
      result.skeleton.add(
          Point{cavity}, {s, missing / field.kernel().profile(detail::square(s * room / 3)).value});
      ++result.points;
    }
  }
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/fill.ipp"
#endif
