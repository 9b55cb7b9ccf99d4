#pragma once

#include <algorithm>
#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/mesh/detail/march.hpp"
#include "sinew/mesh/polygonize_combined.hpp"

namespace sinew::detail {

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

SINEW_INLINE void sample_surface(const CombinedField& field, double threshold,
                                 const MeshOptions& options, const ExecutorView& executor,
                                 Surface& surface) {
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

}  // namespace sinew::detail
