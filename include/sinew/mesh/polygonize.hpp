#pragma once

#include <optional>

#include "sinew/mesh/detail/mesher.hpp"

namespace sinew {

/// The surface of the solid f ≥ threshold: closed, manifold, outward, free of self-intersections,
/// isotopic to the true surface and within the tolerance of it. Check the status for which of these
/// were proven. Throws InputError unless the threshold and the tolerance are positive.
template <Field F, Executor E = ThreadExecutor>
Surface polygonize(const F& field, double threshold, const MeshOptions& options = {},
                   const E& executor = {}) {
  const detail::FieldView view(field);
  const detail::ExecutorView tasks(executor, options.monitor.stop);
  const detail::Mesher mesher(view, threshold, options, tasks);
  Surface surface;
  try {
    if (const std::optional<detail::RoughMesh> rough = mesher.rough(surface)) {
      mesher.finish(*rough, surface);
    }
  } catch (const detail::Stopped&) {
    surface = {};
    surface.status = MeshStatus::stopped;
  }
  return surface;
}

}  // namespace sinew
