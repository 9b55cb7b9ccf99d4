#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "sinew/field/combined_field.hpp"
#include "sinew/mesh/detail/march.hpp"

namespace sinew {
namespace detail {

/// Shows a combined field to the grid. Only `values` is a bound; the kink stands in for the error
/// of the gradient.
struct CreasedField {
  const CombinedField* field;

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    const CombinedField::Survey survey = field->survey(ball);
    return {survey.jet, {.gradient = survey.kink}, survey.values};
  }
  [[nodiscard]] static OrientedBox domain() { return {}; }
  [[nodiscard]] Box extent(double threshold) const { return field->extent(threshold); }
  [[nodiscard]] double feature_size() const { return field->feature_size(); }
};

inline void sample_surface(const CombinedField& field, double threshold, const MeshOptions& options,
                           const ExecutorView& executor, Surface& surface) {
  const CreasedField creased{&field};
  const FieldView view(creased);
  TetGrid grid(view, executor, threshold, 0);
  grid.accept_where([&](const Ball& ball, const Enclosure& enclosure) {
    const double r = ball.radius;
    const double tolerance = options.local_tolerance
                                 ? std::min(surface.tolerance, options.local_tolerance(ball.centre))
                                 : surface.tolerance;
    const double sag =
        r * (r * enclosure.jet.hessian.norm() / 2 + enclosure.remainder.gradient / 2);
    return r < tolerance ||
           (r < view.feature_size() / 4 && sag < tolerance * enclosure.jet.gradient.norm());
  });
  if (!grid.build(options.cell_budget, surface, options.monitor)) {
    return;
  }
  RoughMesh mesh = March(grid).run();
  if (mesh.faces.size() > options.triangle_budget) {
    surface.status = MeshStatus::too_many_triangles;
    return;
  }
  for (const Ball& vertex : mesh.vertices) {
    surface.vertices.push_back(vertex.centre);
    surface.normals.emplace_back(-field.jet(vertex.centre).gradient.normalized());
  }
  surface.triangles = std::move(mesh.faces);
  surface.errors.assign(surface.triangles.size(), infinity);
}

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
