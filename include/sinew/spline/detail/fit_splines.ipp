#pragma once

#include <numeric>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/spline/detail/fit/fitter.hpp"
#include "sinew/spline/detail/fit/staircase.hpp"
#include "sinew/spline/detail/tolerance.hpp"
#include "sinew/spline/fit_splines.hpp"

namespace sinew::detail {

inline SharpEdges sharp_edges(const Mesh& mesh) {
  constexpr double sharp_cosine = 0.766;
  SharpEdges edges;
  double least = sharp_cosine;
  for_each_edge_of(mesh.triangles, [&](SidesOfEdge sides) {
    const Facet facet = facet_of(mesh, sides[0].face);
    const double cosine = facet.normal.dot(facet_of(mesh, sides[1].face).normal);
    if (cosine < sharp_cosine) {
      ++edges.count;
      edges.length += facet.side(sides[0].k).norm();
    }
    if (cosine < least) {
      least = cosine;
      edges.sharpest = facet.corners[sides[0].k] + facet.side(sides[0].k) / 2;
    }
  });
  return edges;
}

SINEW_INLINE SplineFit fit_splines(const Mesh& mesh, const FitOptions& options,
                                   const ExecutorView& executor) {
  require_closed(mesh);
  try {
    const double tolerance = tolerance_for(mesh, options.tolerance);
    const SharpEdges sharp = sharp_edges(mesh);
    const std::vector<double> areas = vertex_areas(mesh);
    const bool is_staircase =
        std::reduce(areas.begin(), areas.end()) < 2 * tolerance * sharp.length;
    const auto [target, moved] =
        is_staircase ? fit::without_steps(mesh, 0.7 * tolerance) : std::pair(mesh, 0.0);
    SplineFit fit = fit::Fitter(target, tolerance - moved, options, executor).run();
    fit.tolerance = tolerance;
    fit.error += moved;
    if (fit.control.faces.empty()) {
      throw InputError("no layout of quads was found; expected a smoother mesh");
    }
    fit.patches = quad_surface(fit.control, {.merge = true});
    fit.rounded = sharp;
    return fit;
  } catch (const Stopped&) {
    return {};
  }
}

}  // namespace sinew::detail
