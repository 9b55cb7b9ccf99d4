#pragma once

#include <algorithm>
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
        parts_(size < 4000 ? 1 : 64),
        most_cubes_(static_cast<std::size_t>(std::min(
            {static_cast<double>(options.cell_budget), 1000 * size + 4e6, Octree::most_cubes}))) {}

  /// The result is closed, and laid out as a draft is. If it is `unproven`, all its triangles are
  /// sound, and the test of single cover is left to the caller. Returns nothing if `trim` does, or
  /// if a mesh with holes could not be proven.
  std::optional<Surface> mesh(const Trim& trim) {
    Fineness fineness;
    for (int attempt = 0; attempt < 3 && most_cubes_ > 0; ++attempt) {
      troubles_.clear();
      if (std::optional<RoughMesh> rough = propose(fineness)) {
        std::optional<Draft> draft = trim(std::move(*rough));
        if (!draft) {
          return std::nullopt;
        }
        if (std::optional<Surface> result = shape(std::move(*draft), true)) {
          return result;
        }
      }
      fineness.troubles.insert(fineness.troubles.end(), troubles_.begin(), troubles_.end());
      fineness.turn *= attempt > 0 || troubles_.empty() ? 0.7F : 1;
    }
    return from_grid(trim);
  }

  /// Where the last attempt failed, as far as that is known.
  [[nodiscard]] const std::vector<Ball>& troubles() const { return troubles_; }

 private:
  std::optional<RoughMesh> propose(const Fineness& fineness) {
    report(options_->monitor, "proving the topology", 0);
    const Octree tree(surface_->probes, surface_->field.extent(surface_->threshold), fineness,
                      most_cubes_, parts_, *executor_);
    work_.cells += 8 * tree.octets().size();
    work_.evaluations += 8 * tree.octets().size();
    if (!tree.is_complete()) {
      most_cubes_ = 0;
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

  std::optional<Surface> shape(Draft draft, bool is_rough) {
    const bool may_be_small = shells_ > 1 || (draft.poles == 0 && draft.faces.size() < 10'000);
    Shaper shaper(std::move(draft), surface_->probes, surface_->tolerance, *executor_);
    if (!shaper.is_closed()) {
      return std::nullopt;
    }
    Surface result;
    if (!is_rough) {
      shaper.keep();
    } else if (!shaper.resize(2 * options_->triangle_budget)) {
      result.status = MeshStatus::too_many_triangles;
      return result;
    }
    int round = 0;
    do {
      troubles_ = shaper.prove(30, 2 * options_->triangle_budget, options_->monitor);
    } while (troubles_.empty() && may_be_small && ++round < 8 && shaper.fault_crowding());
    work_ += shaper.work();
    if (!troubles_.empty()) {
      return std::nullopt;
    }
    result = to_surface(shaper.take());
    result.work = work_;
    return result;
  }

  /// The last resort is the mesher that proves a topology before it makes any triangle. It is many
  /// times slower, and its mesh finer.
  std::optional<Surface> from_grid(const Trim& trim) {
    MeshOptions options = *options_;
    options.local_tolerance = [&](const Vector3& point) {
      return surface_->tolerance.at(surface_->radius_at(point));
    };
    const Mesher mesher(surface_->field, surface_->threshold, options, *executor_);
    Surface whole;
    if (const std::optional<RoughMesh> rough = mesher.rough(whole)) {
      mesher.finish(*rough, whole);
    }
    whole.work = work_ += whole.work;
    if (whole.triangles.empty()) {
      return whole;
    }
    RoughMesh fine{std::vector<Ball>(whole.vertices.size()), whole.triangles, {}};
    for (const auto& [a, b, c] : whole.triangles) {
      for (const auto& [from, to] : {std::pair(a, b), std::pair(b, c), std::pair(c, a)}) {
        fine.vertices[from] = {whole.vertices[from],
                               (whole.vertices[to] - whole.vertices[from]).norm()};
      }
    }
    shells_ = shells_in(fine);
    std::optional<Draft> draft = trim(std::move(fine));
    if (draft && draft->poles == 0) {
      whole.status = whole.trouble ? MeshStatus::rough : MeshStatus::unproven;
      return whole;
    }
    return draft ? shape(std::move(*draft), false) : std::nullopt;
  }

  const LevelSet* surface_;
  const MeshOptions* options_;
  const ExecutorView* executor_;
  std::size_t parts_;
  std::size_t most_cubes_;  ///< It is 0 once an octree has needed more.
  std::size_t shells_ = 0;  ///< Of the last proposal.
  std::vector<Ball> troubles_;
  MeshWork work_;
};

}  // namespace sinew::detail::SINEW_LANES
