#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <variant>
#include <vector>

#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/workflow/detail/common.hpp"
#include "sinew/workflow/detail/local_tolerance.hpp"

// What repair has done to a model that was analysed at every threshold.

namespace sinew::detail::workflow {

/// The share that a change leaves of a primitive's radius, or of its width.
inline double share_left(const Alteration& change, const Skeleton& before, const Skeleton& after) {
  const Radii& old = change.before.radius;
  if (old.empty() || change.after.radius.empty()) {
    return change.before.s / change.after.s;
  }
  const auto* whole = std::get_if<Segment>(&before[change.origin].shape);
  const auto* part = std::get_if<Segment>(&after[change.primitive].shape);
  double share = 1;
  for (std::size_t k = 0; k < change.after.radius.size(); ++k) {
    double given = old[std::min(k, old.size() - 1)];
    if (whole != nullptr && part != nullptr) {
      const double place = nearest_share(whole->a, whole->b, k == 0 ? part->a : part->b);
      given = std::lerp(old.front(), old.back(), place);
    }
    share = std::min(share, change.after.radius[k] / given);
  }
  return share;
}

inline Vector3 point_on(const Skeleton::Element& element) {
  Skeleton alone;
  alone.add(element);
  const std::vector<Piece> parts = pieces(alone, infinity);
  const Simplex& simplex = parts[parts.size() / 2].simplex;
  return (simplex[0] + simplex[simplex.size() - 1]) / 2;
}

/// Not numbers, if the solid has no mesh.
inline Measures measures_of(const Model& model, double threshold, const ExecutorView& executor) {
  constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
  MeshOptions options{.cell_budget = 5'000'000};
  set_tolerance_share(options, model.skeleton, 0.02);
  const Surface surface = polygonize(AnyField(field_of(model)), threshold, options, executor);
  return surface.triangles.empty() ? Measures{unknown, unknown} : measure(surface);
}

/// Both models are meshed at the one threshold. `study` has the repaired one.
inline Harm harm_of(const Model& before, const Study& study, double threshold,
                    const ExecutorView& executor) {
  Harm harm;
  const Skeleton& after = study.model.skeleton;
  if (study.changes.empty() && after.size() == before.skeleton.size()) {
    return harm;
  }
  std::size_t worst = study.changes.empty() ? after.size() - 1 : study.changes.front().primitive;
  for (const Alteration& change : study.changes) {
    if (const double share = share_left(change, before.skeleton, after); share < harm.least_share) {
      harm.least_share = share;
      worst = change.primitive;
    }
  }
  harm.position = point_on(after[worst]);
  const Measures old = measures_of(before, threshold, executor);
  const Measures now = measures_of(study.model, threshold, executor);
  harm.volume_change = now.volume / old.volume - 1;
  harm.area_change = now.area / old.area - 1;
  return harm;
}

}  // namespace sinew::detail::workflow
