#pragma once

#include "sinew/core/error.hpp"
#include "sinew/core/executor.hpp"
#include "sinew/field/combined_field.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew {

namespace detail {

void sample_surface(const CombinedField& field, double threshold, const MeshOptions& options,
                    const ExecutorView& executor, Surface& surface);

}  // namespace detail

/// The surface of a field with creases, on a grid that is finest along them. It is closed,
/// manifold, outward and embedded, and aims at the tolerance. Neither that nor its topology is
/// proven, so its status is at best `sampled` and its `error` is infinite.
template <Executor E = ThreadExecutor>
Surface polygonize(const CombinedField& field, double threshold, const MeshOptions& options = {},
                   const E& executor = {}) {
  Surface surface;
  surface.status = MeshStatus::sampled;
  surface.error = infinity;
  surface.tolerance = options.tolerance.value_or(0.01 * field.feature_size());
  detail::require_positive("the threshold", threshold);
  detail::require_positive("the tolerance", surface.tolerance);
  try {
    detail::sample_surface(field, threshold, options,
                           detail::ExecutorView(executor, options.monitor.stop), surface);
  } catch (const detail::Stopped&) {
    surface.status = MeshStatus::stopped;
  }
  return surface;
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/mesh/detail/polygonize_combined.ipp"
#endif
