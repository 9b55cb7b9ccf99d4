#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/detail/text.hpp"
#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/skeleton/detail/nerve/cover.hpp"
#include "sinew/skeleton/detail/nerve/homology.hpp"
#include "sinew/skeleton/detail/nerve/nerve_complex.hpp"
#include "sinew/skeleton/detail/nerve/trace.hpp"
#include "sinew/skeleton/detail/nerve/weld.hpp"
#include "sinew/skeleton/topology.hpp"

namespace sinew::detail::nerve {

SINEW_INLINE Tolerances choose_tolerances(const std::vector<Piece>& outline, double thinnest,
                                          const TopologyOptions& options) {
  constexpr double default_share = 1e-5;
  constexpr double finest_chord_share = 4e-10;  // About 160,000 chords to a circle.

  const std::vector<Vector3> corners = all_corners(outline);
  const double wanted =
      options.weld_tolerance.value_or(std::min(default_share * diameter(corners), thinnest / 100));
  if (!std::isfinite(wanted) || wanted < 0) {
    throw InputError("the weld tolerance is " + to_text(wanted) +
                     "; expected zero or a positive number");
  }
  double magnitude = smallest_magnitude;
  for (const Vector3& corner : corners) {
    magnitude = std::max(magnitude, corner.norm());
  }
  double longest = 0;
  for (const Piece& piece : outline) {
    longest = std::max(longest, piece.simplex.bounds().sizes().norm());
  }
  const double weld = std::max(wanted, 16 * epsilon * magnitude);
  return {weld, std::max(weld / 8, finest_chord_share * longest)};
}

SINEW_INLINE SkeletonTopology
topology_of(const std::function<std::vector<Piece>(double)>& pieces_within, double thinnest,
            const TopologyOptions& options) {
  const auto [tolerance, chord] = choose_tolerances(pieces_within(infinity), thinnest, options);

  // No piece moves by more than half the tolerance, so two that touched stay within it.
  const WeldedPieces welded = weld(pieces_within(chord), tolerance / 2);
  const Cover cover = find_cover(welded, tolerance);
  const CellComplex complex = nerve_complex(welded, cover, tolerance);
  const Homology homology(complex);

  SkeletonTopology topology;
  topology.parts = trace_parts(welded, cover);
  for (const Indices& edges : homology.loops()) {
    topology.loops.push_back(trace_loop(welded, complex, edges));
  }
  topology.voids = trace_voids(welded, complex, homology.shells(), tolerance);
  return topology;
}

}  // namespace sinew::detail::nerve
