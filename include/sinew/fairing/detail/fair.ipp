#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/fairing/detail/levels.hpp"
#include "sinew/fairing/detail/minimizer.hpp"
#include "sinew/fairing/detail/restraints.hpp"
#include "sinew/fairing/fair.hpp"
#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/geometry/detail/self_crossing.hpp"

namespace sinew::detail {

namespace fairing {

/// Optimises each level in turn, from the refined optimum of the last. The arguments must outlive
/// it.
class Fairer {
 public:
  Fairer(const PolygonMesh& mesh, const FairOptions& options, const ExecutorView& executor)
      : options_(&options), executor_(&executor), levels_(levels_of(mesh, options, result_.notes)) {
    result_.start = result_.control = levels_.back().mesh;
    result_.refinements = levels_.size() - 1;
    elements_ = quad::elements_of(result_.start, quad::Facets(result_.start), shapes_);
    if (elements_.empty()) {
      throw InputError(
          "every face has a boundary vertex, so there is no patch; expected a wider mesh");
    }
  }

  Fairing run() {
    const Functional functional(elements_);
    start_ = functional.integrals(result_.start.vertices, *executor_);
    if (!std::isfinite(start_.variation)) {
      throw InputError("the surface has no tangent plane in places; expected faces that have area");
    }
    result_.before = start_.variation;
    const std::optional<Vector3> crossed = result_.crossing = crossing();
    double hold = options_->hold.value_or(std::sqrt(start_.area / start_.bending) / 2);
    for (int attempt = 0; attempt < 4 && options_->iterations > 0; ++attempt, hold /= 2) {
      result_.held = optimise_levels(hold);
      if (!holds_open_ && has_swollen()) {
        holds_open_ = true;
        result_.notes.emplace_back("held by springs, as the open surface swelled without them");
        result_.held = optimise_levels(hold);
      }
      result_.crossing = crossing();
      if (!result_.crossing || crossed || !result_.held) {
        break;
      }
      result_.notes.push_back("held closer, as the surface crossed itself at " +
                              to_text(*result_.crossing));
    }
    result_.after = functional.integrals(result_.control.vertices, *executor_).variation;
    const FairStatus progress = has_converged_ ? FairStatus::converged : FairStatus::unfinished;
    result_.status = result_.crossing ? FairStatus::crossing : progress;
    return std::move(result_);
  }

 private:
  /// Sets the patches, and tests a tessellation of them.
  std::optional<Vector3> crossing() {
    result_.patches = quad::patches_of(elements_, result_.control.vertices);
    return crossing_place(tessellate(result_.patches, elements_.size() > 4000 ? 2 : 4), *executor_);
  }

  /// A larger sphere is as fair as a small one, so a boundary alone may not keep a piece to its
  /// size.
  [[nodiscard]] bool has_swollen() const {
    const PolygonMesh& start = result_.start;
    DisjointSets pieces(start.vertices.size());
    for (const std::vector<Index>& face : start.faces) {
      std::ranges::for_each(face, [&](Index corner) { pieces.unite(face[0], corner); });
    }
    const std::vector<double> areas = held_areas(start, quad::Facets(start), false);
    std::map<std::size_t, std::array<Path, 2>> open;
    for (std::size_t vertex = 0; vertex < areas.size(); ++vertex) {
      if (areas[vertex] == 0) {
        open[pieces.find(vertex)][0].push_back(start.vertices[vertex]);
        open[pieces.find(vertex)][1].push_back(result_.control.vertices[vertex]);
      }
    }
    return std::ranges::any_of(open, [](const auto& piece) {
      return diameter(piece.second[1]) > 1.08 * diameter(piece.second[0]);
    });
  }

  /// Returns whether springs hold any part.
  bool optimise_levels(double hold) {
    PolygonMesh& mesh = result_.control = levels_.front().mesh;
    bool has_springs = false;
    for (const Level& level : levels_) {
      report(options_->monitor, "fairing",
             static_cast<double>(level.mesh.faces.size()) /
                 static_cast<double>(4 * result_.start.faces.size()));
      if (level.averagings > 0) {
        mesh = quad::refined(mesh, level.averagings).mesh;
      }
      if (!level.violation) {
        const quad::Facets facets(mesh);
        Restraints restraints =
            restraints_of(level.mesh, facets, level.is_fixed, hold, holds_open_);
        has_springs = std::ranges::max(restraints.springs) > 0;
        optimise(level, facets, std::move(restraints));
      }
    }
    return has_springs;
  }

  void optimise(const Level& level, const quad::Facets& facets, Restraints restraints) {
    const bool is_last = &level == &levels_.back();
    const std::vector<Element> elements = quad::elements_of(level.mesh, facets, shapes_);
    const Functional functional(elements);
    const Constraints constraints(elements, facets, restraints, pins_of(level));
    const double scale = square(static_cast<double>(elements.size()) / start_.area);
    Problem problem(functional, std::move(restraints), scale, options_->regularization, *executor_);
    Column x = problem.free_part(result_.control.vertices);
    const double tolerance =
        1e-9 * std::sqrt(start_.area) + 1e3 * epsilon * level.mesh.vertices[0].norm();
    if (const std::optional<std::size_t> missed = constraints.meet(x, tolerance)) {
      if (is_last) {
        throw InputError("the surface cannot pass through " +
                         to_text(options_->through[*missed].point) + " at vertex " +
                         std::to_string(options_->through[*missed].vertex) +
                         "; expected free vertices around it, and one point for it");
      }
      return;
    }
    result_.free_vertices = static_cast<std::size_t>(x.size() / 3);
    has_converged_ = true;
    if (x.size() > 0) {
      Minimizer minimizer(problem, constraints, std::move(x), 1e-14 / start_.area, result_.work);
      has_converged_ = minimizer.run(options_->iterations, is_last ? 1e-9 : 1e-5);
      result_.control.vertices = problem.vertices(minimizer.x());
    } else if (is_last) {
      result_.notes.emplace_back("every vertex is fixed or near the boundary; refine to free some");
    }
  }

  [[nodiscard]] std::vector<Pin> pins_of(const Level& level) const {
    std::vector<Pin> pins;
    pins.reserve(level.pinned.size());
    for (std::size_t k = 0; k < level.pinned.size(); ++k) {
      pins.push_back({level.pinned[k], options_->through[k].point});
    }
    return pins;
  }

  const FairOptions* options_;
  const ExecutorView* executor_;
  Fairing result_;
  std::vector<Level> levels_;
  quad::Shapes shapes_;
  std::vector<Element> elements_;  ///< Of the last level.
  Integrals start_;
  bool has_converged_ = false;
  bool holds_open_ = false;
};

}  // namespace fairing

SINEW_INLINE Fairing fair(const PolygonMesh& mesh, const FairOptions& options,
                          const ExecutorView& executor) {
  require_positive("the regularization", options.regularization);
  require_positive("the hold", options.hold.value_or(1));
  try {
    return fairing::Fairer(mesh, options, executor).run();
  } catch (const Stopped&) {
    return {};
  }
}

}  // namespace sinew::detail
