#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "sinew/core/error.hpp"
#include "sinew/mesh/detail/gather.hpp"
#include "sinew/mesh/detail/remesher.hpp"
#include "sinew/mesh/detail/single_cover.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew::detail {

/// Meshes one level set in two steps, so that a caller can look at its topology before paying for
/// its shape. The arguments must outlive it.
class Mesher {
 public:
  Mesher(const FieldView& field, double threshold, const MeshOptions& options,
         const ExecutorView& executor)
      : field_(&field), threshold_(threshold), options_(&options), executor_(&executor) {
    const double usual = options.local_tolerance ? double{infinity} : 0.01 * field.feature_size();
    tolerance_ = options.tolerance.value_or(usual);
    require_positive("the threshold", threshold);
    if (options.tolerance) {
      require_positive("the tolerance", tolerance_);
    }
  }

  /// A mesh with the surface's topology, and near it. Without one, `result` says why.
  [[nodiscard]] std::optional<RoughMesh> rough(Surface& result) const {
    std::optional<RoughMesh> mesh = march(0, result);
    return mesh ? std::optional(gathered(std::move(*mesh))) : std::nullopt;
  }

  /// Turns the rough mesh into `result`. If that cannot be proven, it starts again from finer
  /// grids, and last with smaller triangles where the surface is tight.
  void finish(const RoughMesh& first, Surface& result) const {
    remesh(first, tolerance_, 1, result);
    for (const double care : {1.0, 2.5}) {
      if (result.status != MeshStatus::rough) {
        return;
      }
      Surface next;
      next.work = result.work;
      if (std::optional<RoughMesh> mesh = march(0.7 * care, next)) {
        const double finer = std::min(tolerance_, 0.03 * field_->coarsest_size()) / 2;
        remesh(*mesh, care > 1 ? finer : tolerance_, care, next);
      }
      if (next.status == MeshStatus::certified || care == 1) {
        result = std::move(next);
      }
    }
  }

 private:
  /// A mesh that is isotopic to the surface. More `margin` makes it finer where that is tight.
  [[nodiscard]] std::optional<RoughMesh> march(double margin, Surface& result) const {
    result.tolerance = tolerance_;
    TetGrid grid(*field_, *executor_, threshold_, margin);
    if (!grid.build(options_->cell_budget, result, options_->monitor)) {
      return std::nullopt;
    }
    return March(grid).run();
  }

  void remesh(const RoughMesh& mesh, double tolerance, double care, Surface& result) const {
    const Sampler sampler(*field_, threshold_, {tolerance, options_->local_tolerance}, care);
    report(options_->monitor, "shaping triangles", 0);
    Remesher remesher(sampler, *executor_, mesh);
    const double estimate = remesher.rough_out();
    if (estimate > static_cast<double>(options_->triangle_budget)) {
      result.status = MeshStatus::too_many_triangles;
      return;
    }
    const double most_faces = 4 * (estimate + static_cast<double>(mesh.faces.size()));
    remesher.resize(estimate, most_faces / 2);
    remesher.refine(most_faces, options_->monitor);
    remesher.extract(result);
    if (result.triangles.size() > options_->triangle_budget) {
      static_cast<Mesh&>(result) = {};
      result.errors.clear();
      result.status = MeshStatus::too_many_triangles;
      return;
    }
    if (!result.trouble) {
      result.trouble = unproven_shell(result, result.errors);
    }
    if (result.trouble) {
      fall_back_to(mesh, sampler, result);
    } else {
      result.status = MeshStatus::certified;
    }
  }

  static void fall_back_to(const RoughMesh& mesh, const Sampler& sampler, Surface& result) {
    result.status = MeshStatus::rough;
    result.error = infinity;
    result.errors.assign(mesh.faces.size(), infinity);
    result.vertices.clear();
    result.normals.clear();
    for (const Site& site : sampler.sample(mesh.vertices)) {
      result.vertices.push_back(site.position);
      result.normals.push_back(site.normal);
    }
    result.triangles = mesh.faces;
  }

  const FieldView* field_;
  double threshold_;
  const MeshOptions* options_;
  const ExecutorView* executor_;
  double tolerance_;
};

}  // namespace sinew::detail
