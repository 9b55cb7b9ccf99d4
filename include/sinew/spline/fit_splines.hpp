#pragma once

#include "sinew/spline/detail/fit/fitter.hpp"
#include "sinew/spline/quad_surface.hpp"

namespace sinew {

namespace detail::fit {

SharpEdges sharp_edges(const Mesh& mesh);

}  // namespace detail::fit

/// Curvature-continuous B-spline faces within a tolerance of a closed, outward mesh, of any genus
/// and with any number of parts and voids. They have its topology by construction.
///
/// Throws InputError, with the place, if the mesh is not closed and manifold; `mend_solid` makes it
/// so.
template <Executor E = ThreadExecutor>
SplineFit fit_splines(const Mesh& mesh, const FitOptions& options = {}, const E& executor = {}) {
  detail::require_closed(mesh);
  const double tolerance =
      options.tolerance.value_or(1e-3 * detail::bounds_of_triangles(mesh).diagonal().norm());
  detail::require_positive("the tolerance", tolerance);
  const detail::ExecutorView tasks(executor, options.monitor.stop);
  try {
    SplineFit fit = detail::fit::Fitter(mesh, tolerance, options, tasks).run();
    if (fit.control.faces.empty()) {
      throw InputError("no layout of quads was found; expected a smoother mesh");
    }
    fit.patches = quad_surface(fit.control, {.merge = true});
    fit.rounded = detail::fit::sharp_edges(mesh);
    return fit;
  } catch (const detail::Stopped&) {
    return {};
  }
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/fit_splines.ipp"
#endif
