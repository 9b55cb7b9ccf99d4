#pragma once

#include "sinew/core/executor.hpp"
#include "sinew/fairing/options.hpp"
#include "sinew/spline/subdivide.hpp"
#include "sinew/spline/tessellate.hpp"

namespace sinew {
namespace detail {

Fairing fair(const PolygonMesh& mesh, const FairOptions& options, const ExecutorView& executor);

}  // namespace detail

/// Moves the vertices of a mesh so that the mean curvature of its `quad_surface` varies least,
/// after Kiciak, "Shape optimization of smooth surfaces with arbitrary topology". The three rings
/// of vertices at the boundary stay, and a closed part is held near its start.
///
/// A mesh that breaks the paper's conditions is refined until it meets them. Throws InputError,
/// with the place, if it is not a manifold or a constraint cannot be met.
template <Executor E = ThreadExecutor>
Fairing fair(const PolygonMesh& mesh, const FairOptions& options = {}, const E& executor = {}) {
  return detail::fair(mesh, options, detail::ExecutorView(executor, options.monitor.stop));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/fairing/detail/fair.ipp"
#endif
