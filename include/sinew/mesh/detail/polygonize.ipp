#pragma once

#include <optional>

#include "sinew/core/detail/config.hpp"
#include "sinew/mesh/detail/angles/shaping.hpp"
#include "sinew/mesh/detail/angles/validate.hpp"
#include "sinew/mesh/detail/mesher.hpp"
#include "sinew/mesh/polygonize.hpp"

namespace sinew::detail {

SINEW_INLINE Surface surface_of(const FieldView& field, double threshold,
                                const MeshOptions& options, const ExecutorView& executor) {
  validate(options.shape);
  const Mesher mesher(field, threshold, options, executor);
  Surface surface;
  try {
    if (const std::optional<RoughMesh> rough = mesher.rough(surface)) {
      mesher.finish(*rough, surface);
    }
    if (surface.status == MeshStatus::certified && !options.shape.is_any()) {
      shape_triangles(surface, level_set_of(field, threshold, surface.tolerance, options), options);
      if (!surface.triangles.empty()) {
        finish_proof(surface, false);
      }
    }
    if (field.is_estimated() && surface.status <= MeshStatus::rough) {
      surface.status = MeshStatus::estimated;
    }
  } catch (const Stopped&) {
    surface = {};
    surface.status = MeshStatus::stopped;
  }
  return surface;
}

}  // namespace sinew::detail
