#pragma once

#include "sinew/core/error.hpp"
#include "sinew/core/executor.hpp"
#include "sinew/field/field.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew {

namespace detail {

Surface surface_of(const FieldView& field, double threshold, const MeshOptions& options,
                   const ExecutorView& executor);

}  // namespace detail

/// The surface of the solid f ≥ threshold: closed, manifold, outward, free of self-intersections,
/// isotopic to the true surface and within the tolerance of it. Check the status for which of these
/// were proven. Throws InputError unless the threshold and the tolerance are positive.
template <Field F, Executor E = ThreadExecutor>
Surface polygonize(const F& field, double threshold, const MeshOptions& options = {},
                   const E& executor = {}) {
  return detail::surface_of(detail::FieldView(field), threshold, options,
                            detail::ExecutorView(executor, options.monitor.stop));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/mesh/detail/polygonize.ipp"
#endif
