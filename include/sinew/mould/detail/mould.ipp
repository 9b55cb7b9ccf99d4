#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

// Where Boost is missing, sinew::compiled is built without moulds.
#if __has_include(<boost/polygon/voronoi.hpp>) || !defined(SINEW_COMPILED)

#include "sinew/core/detail/config.hpp"
#include "sinew/mould/detail/builder.hpp"
#include "sinew/mould/detail/pull_search.hpp"
#include "sinew/mould/detail/undercuts.hpp"
#include "sinew/mould/mould.hpp"
#include "sinew/spline/detail/tolerance.hpp"

namespace sinew::detail {

namespace mould {

/// Returns the margin.
inline double require_options(const MouldOptions& options, double size, double tolerance) {
  const double margin = options.margin.value_or(std::max(0.1 * size, 5 * tolerance));
  if (!Range{5 * tolerance, 100 * size}.contains(margin) ||
      !Range{0, 90}.contains(options.least_draft)) {
    throw InputError(
        "the margin is " + to_text(margin) + " and the least draft " +
        to_text(options.least_draft) +
        "; expected from 5 tolerances to 100 times the part's size, and 0 to 90 degrees");
  }
  if (!Range{-50, 50}.contains(options.shrinkage)) {
    throw InputError("the shrinkage is " + to_text(options.shrinkage) +
                     "; expected from -50 to 50 percent");
  }
  if (options.gate && !Range{1e-3 * size, size}.contains(*options.gate)) {
    throw InputError("the gate is " + to_text(*options.gate) + "; expected a diameter from " +
                     to_text(1e-3 * size, 3) + " to " + to_text(size, 3));
  }
  return margin;
}

inline std::vector<MouldPlace> voids_of(const Mesh& part) {
  std::vector<MouldPlace> voids;
  for (const Mesh& shell : separate_shells(part)) {
    if (const Measures measures = measure(shell); measures.volume < 0) {
      voids.push_back({bounds_of_triangles(shell).center(), measures.area});
    }
  }
  std::ranges::stable_sort(voids, std::greater<>(), &MouldPlace::area);
  return voids;
}

/// Sets the pull, and finds what stands in the way of a mould.
inline void inspect(const UnitedPart& part, const MouldOptions& options,
                    const ExecutorView& executor, Mould& result) {
  std::optional<Vector3> inspected;
  const auto undercut_area = [&](const Vector3& pull) {
    Undercuts found(part, pull, result.tolerance, executor);
    inspected = pull;
    result.undercuts = std::move(found.deep);
    result.pared = found.pared;
    double area = 0;
    std::ranges::for_each(result.undercuts, [&](const MouldPlace& place) { area += place.area; });
    return area;
  };
  const Vector3 pull =
      options.pull ? *options.pull : search_pull(part.skin, result.tolerance, undercut_area);
  if (inspected != pull) {
    undercut_area(pull);
  }
  result.pull = pull_frame(pull, Vector3::Zero()).axes.col(2);
  result.voids = voids_of(part.whole);
  result.low_draft = low_draft(part.skin, result.pull, options.least_draft);
}

/// It grows about the middle of its box.
inline Pattern pattern_of(const UnitedPart& part, const Vector3& pull, double shrinkage,
                          double margin) {
  Pattern pattern{{}, pull_frame(pull, bounds_of_triangles(part.whole).center()), 0, margin};
  pattern.mesh = in_frame(pattern.frame, part.whole);
  const double scale = 1 / (1 - shrinkage / 100);
  std::ranges::for_each(pattern.mesh.vertices, [&](Vector3& vertex) { vertex *= scale; });
  for (std::size_t k = 0; k < part.skin.triangles.size(); ++k) {
    const Facet facet = facet_of(part.skin, k);
    pattern.volume -= std::pow(scale, 3) * facet.area() * facet.height_of(pattern.frame.centre) / 3;
  }
  pattern.is_smooth = with_normals(part.whole).vertices.size() == part.whole.vertices.size();
  return pattern;
}

}  // namespace mould

SINEW_INLINE Mould make_mould(Mesh part, const MouldOptions& options,
                              const ExecutorView& executor) {
  require_watertight(part);
  Path normals = std::move(part.normals);
  drop_unused_vertices(part);
  part.normals = normals.size() == part.vertices.size() ? std::move(normals) : Path();
  Mould result;
  result.tolerance = tolerance_for(part, options.tolerance);
  const double margin = mould::require_options(options, bounds_of_triangles(part).diagonal().norm(),
                                               result.tolerance);
  try {
    const mould::UnitedPart united(std::move(part));
    mould::inspect(united, options, executor, result);
    report(options.monitor, "moulding", 0.5);
    if (!result.voids.empty() || !result.undercuts.empty()) {
      result.status = result.voids.empty() ? MouldStatus::has_undercut : MouldStatus::has_void;
      return result;
    }
    mould::Pattern pattern = mould::pattern_of(united, result.pull, options.shrinkage, margin);
    result.pared =
        std::max(result.pared, mould::close_joints(pattern.mesh, united.noise, result.tolerance));
    mould::Builder::build(pattern, options, executor, result);
  } catch (const Stopped&) {
    return {};
  }
  return result;
}

}  // namespace sinew::detail

#endif
