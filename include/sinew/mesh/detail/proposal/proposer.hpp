#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/sides.hpp"
#include "sinew/mesh/detail/mesher.hpp"
#include "sinew/mesh/detail/proposal/contour.hpp"
#include "sinew/mesh/detail/proposal/level_set.hpp"
#include "sinew/mesh/detail/proposal/shaper.hpp"
#include "sinew/mesh/detail/proposal/shell_bound.hpp"

namespace sinew::detail {

/// Makes the draft of a closed mesh, or of a part of it. Without one, the work ends.
using Trim = std::function<std::optional<Draft>(RoughMesh)>;

inline Draft whole_draft(RoughMesh mesh) {
  Draft draft{{}, std::move(mesh.faces)};
  draft.points.reserve(mesh.vertices.size());
  for (const Ball& vertex : mesh.vertices) {
    draft.points.push_back({.position = vertex.centre, .step = vertex.radius});
  }
  return draft;
}

}  // namespace sinew::detail

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Meshes a level set by proposing a mesh cheaply, and proving it afterwards.
///
/// If every triangle is sound and each shell has a point that is covered once, the mesh is isotopic
/// to some of the true shells (triangle_test.hpp). The octree shows that there are no more.
class Proposer {
 public:
  /// `size` is about the number of triangles. The arguments must outlive this.
  Proposer(const LevelSet& surface, const MeshOptions& options, double size,
           const ExecutorView& executor)
      : surface_(&surface),
        options_(&options),
        executor_(&executor),
        parts_(size < 4000 ? 1 : 64) {}

  /// The result is closed, and laid out as a draft is. It is `unproven` if all its triangles are
  /// sound, since the test of single cover is left to the caller. Returns nothing if `trim` does.
  std::optional<Surface> mesh(const Trim& trim) {
    Fineness fineness{0.9F};
    for (int attempt = 0; attempt < 3; ++attempt) {
      troubles_.clear();
      if (std::optional<RoughMesh> rough = propose(fineness)) {
        std::optional<Draft> draft = trim(std::move(*rough));
        if (!draft) {
          return std::nullopt;
        }
        if (Surface result = shape(std::move(*draft)); !result.trouble) {
          return result;
        }
      }
      fineness.troubles.insert(fineness.troubles.end(), troubles_.begin(), troubles_.end());
      fineness.turn *= attempt > 0 || troubles_.empty() ? 0.7F : 1;
    }
    return from_grid(trim);
  }

 private:
  std::optional<RoughMesh> propose(const Fineness& fineness) {
    report(options_->monitor, "proving the topology", 0);
    const Octree tree(surface_->probes, surface_->field.extent(surface_->threshold), fineness,
                      options_->cell_budget, parts_, *executor_);
    work_.cells += 8 * tree.octets().size();
    work_.evaluations += 8 * tree.octets().size();
    if (!tree.is_complete()) {
      return std::nullopt;
    }
    RoughMesh mesh;
    std::optional<ShellBound> bound;
    executor_->for_each(2, [&](std::size_t task) {
      if (task == 0) {
        mesh = Contour(tree).take();
        shells_ = shells_in(mesh);
      } else {
        bound.emplace(tree);
      }
    });
    if (const std::optional<Ball> place = bound->excess_over(shells_, *surface_->probes())) {
      troubles_.push_back(*place);
      return std::nullopt;
    }
    return mesh;
  }

  static std::size_t shells_in(const RoughMesh& mesh) {
    DisjointSets sets(mesh.vertices.size());
    for (const auto& [a, b, c] : mesh.faces) {
      sets.unite(a, b, c);
    }
    std::size_t count = 0;
    for (std::size_t vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
      count += sets.find(vertex) == vertex ? 1U : 0U;
    }
    return count;
  }

  Surface shape(Draft draft) {
    const Ball somewhere{draft.points.empty() ? Vector3::Zero() : draft.points.back().position, 0};
    const bool may_be_small = shells_ > 1 || (draft.poles == 0 && draft.faces.size() < 10'000);
    Shaper shaper(std::move(draft), surface_->probes, surface_->tolerance, *executor_);
    Surface result;
    if (!shaper.is_closed()) {
      result.trouble = somewhere.centre;
    } else if (!shaper.resize(options_->triangle_budget)) {
      result.status = MeshStatus::too_many_triangles;
    } else {
      troubles_ = shaper.prove(30, 2 * options_->triangle_budget, options_->monitor);
      for (int round = 0; round < 6 && may_be_small && troubles_.empty() && shaper.fault_crowding();
           ++round) {
        troubles_ = shaper.prove(30, 2 * options_->triangle_budget, options_->monitor);
      }
      result = surface_of(shaper.take());
      if (!troubles_.empty()) {
        result.trouble = troubles_.front().centre;
        result.status = MeshStatus::rough;
      }
    }
    result.work = work_ += shaper.work();
    return result;
  }

  /// The grid of tetrahedra proves a topology before any triangle is made.
  std::optional<Surface> from_grid(const Trim& trim) {
    MeshOptions options = *options_;
    options.local_tolerance = [&](const Vector3& point) {
      return surface_->tolerance.at(surface_->radius_at(point));
    };
    Surface result;
    std::optional<RoughMesh> rough =
        Mesher(surface_->field, surface_->threshold, options, *executor_).rough(result);
    result.work = work_ += result.work;
    if (!rough) {
      return result;
    }
    shells_ = shells_in(*rough);
    std::optional<Draft> draft = trim(std::move(*rough));
    return draft ? std::optional(shape(std::move(*draft))) : std::nullopt;
  }

  const LevelSet* surface_;
  const MeshOptions* options_;
  const ExecutorView* executor_;
  std::size_t parts_;
  std::size_t shells_ = 0;  ///< Of the last proposal.
  std::vector<Ball> troubles_;
  MeshWork work_;
};

}  // namespace sinew::detail::SINEW_LANES
