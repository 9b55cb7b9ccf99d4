#pragma once

#include "sinew/core/executor.hpp"
#include "sinew/mesh/mesh.hpp"
#include "sinew/spline/fit/options.hpp"
#include "sinew/spline/quad_surface.hpp"

namespace sinew {
namespace detail {

SplineFit fit_splines(const Mesh& mesh, const FitOptions& options, const ExecutorView& executor);

}  // namespace detail

/// Curvature-continuous B-spline faces within a tolerance of a closed, outward mesh, of any genus
/// and with any number of parts and voids. They have its topology by construction.
///
/// Throws InputError, with the place, if the mesh is not closed and manifold; `mend_solid` makes it
/// so.
template <Executor E = ThreadExecutor>
SplineFit fit_splines(const Mesh& mesh, const FitOptions& options = {}, const E& executor = {}) {
  return detail::fit_splines(mesh, options, detail::ExecutorView(executor, options.monitor.stop));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/fit_splines.ipp"
#endif
