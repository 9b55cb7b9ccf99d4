#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/mesh/remesher.hpp"
#include "sinew/mesh/single_cover.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew {
namespace detail {

inline std::optional<RoughMesh> rough_mesh(const FieldView& field, const ExecutorView& executor,
                                           double threshold, double margin, std::size_t budget,
                                           Surface& result) {
  TetGrid grid(field, executor, threshold, margin);
  if (!grid.build(budget, result)) {
    return std::nullopt;
  }
  return March(grid).run();
}

/// Sets the error of a finished mesh, or returns a place at which its proof fails.
inline std::optional<Vector3> certify(Surface& surface, const std::vector<double>& errors) {
  for (std::size_t face = 0; face < errors.size(); ++face) {
    if (!(errors[face] <= surface.tolerance)) {
      return centroid(triangle_of(surface, face));
    }
    surface.error = std::max(surface.error, errors[face]);
  }
  return unproven_shell(surface, errors);
}

inline void fall_back_to(const RoughMesh& rough, const Sampler& sampler, Surface& surface) {
  surface.status = MeshStatus::rough;
  surface.error = infinity;
  surface.vertices.clear();
  surface.normals.clear();
  for (const Site& site : sampler.sample(rough.vertices)) {
    surface.vertices.push_back(site.position);
    surface.normals.push_back(site.normal);
  }
  surface.triangles = rough.faces;
}

/// One attempt. More `care` means a finer grid and smaller triangles where the surface is tight.
inline Surface polygonize(const FieldView& field, double threshold, const MeshOptions& options,
                          double care, const ExecutorView& executor) {
  Surface surface;
  surface.tolerance = options.tolerance.value_or(0.01 * field.feature_size());
  require_positive("the threshold", threshold);
  require_positive("the tolerance", surface.tolerance);
  const std::optional<RoughMesh> rough =
      rough_mesh(field, executor, threshold, 0.7 * care, options.cell_budget, surface);
  if (!rough) {
    return surface;
  }
  const Sampler sampler(field, threshold, surface.tolerance, care);
  Remesher remesher(sampler, executor, *rough, surface.tolerance);
  const double estimate = remesher.rough_out();
  if (estimate > static_cast<double>(options.triangle_budget)) {
    surface.status = MeshStatus::too_many_triangles;
    return surface;
  }
  remesher.refine(4 * (estimate + static_cast<double>(rough->faces.size())));
  surface.trouble = certify(surface, remesher.extract(surface));
  if (surface.trouble) {
    fall_back_to(*rough, sampler, surface);
  }
  return surface;
}

}  // namespace detail

/// The surface of the solid f ≥ threshold: closed, manifold, outward, free of self-intersections,
/// isotopic to the true surface and within the tolerance of it. Check the status for which of these
/// were proven. Throws InputError unless the threshold and the tolerance are positive.
template <Field F, Executor E = ThreadExecutor>
Surface polygonize(const F& field, double threshold, const MeshOptions& options = {},
                   const E& executor = {}) {
  const detail::FieldView view(field);
  const detail::ExecutorView tasks(executor);
  Surface surface = detail::polygonize(view, threshold, options, 1, tasks);
  if (surface.status == MeshStatus::rough) {
    MeshOptions finer = options;
    finer.tolerance = std::min(surface.tolerance, 0.03 * view.coarsest_size()) / 2;
    Surface second = detail::polygonize(view, threshold, finer, 2.5, tasks);
    if (second.status == MeshStatus::certified) {
      second.tolerance = surface.tolerance;
      return second;
    }
  }
  return surface;
}

}  // namespace sinew
