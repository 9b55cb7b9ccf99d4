#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/bisect.hpp"
#include "sinew/geometry/detail/self_crossing.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/spline/detail/fit/grids.hpp"
#include "sinew/spline/detail/fit/layout.hpp"
#include "sinew/spline/detail/fit/shrink_wrap.hpp"
#include "sinew/spline/fit/options.hpp"

namespace sinew::detail::fit {

/// With vertices close enough that they sample it, however coarse it was.
inline Mesh sampled_finely(const Mesh& mesh) {
  Mesh fine;
  for (const Mesh& shell : separate_shells(mesh)) {
    append(fine, Bisection(shell, bounds_of_triangles(shell).diagonal().norm() / 60).mesh);
  }
  return fine;
}

/// The error between the samples is taken to be at most this much more than that at them.
inline constexpr double sampling_margin = 1.08;

/// Sets the error, the crossing and the status of a control mesh, by dense pairings.
inline void judge(SplineFit& fit, const Net& net, const Target& target,
                  const ExecutorView& executor) {
  const bool is_large = net.elements.size() > 8000;
  const Pairings pairings(net, fit.control.vertices, target, is_large ? 3 : 5, executor);
  fit.error = pairings.worst().distance();
  fit.worst = pairings.worst().goal;
  fit.crossing = crossing_place(tessellate(pairings.patches, is_large ? 2 : 4), executor);
  const FitStatus closeness = fit.error <= fit.tolerance ? FitStatus::done : FitStatus::coarse;
  fit.status = fit.crossing ? FitStatus::crossing : closeness;
}

/// Tries finer and finer grids on a layout, and then finer layouts. The arguments must outlive it.
class Fitter {
 public:
  Fitter(const Mesh& mesh, double tolerance, const FitOptions& options,
         const ExecutorView& executor)
      : target_(sampled_finely(mesh)), options_(&options), executor_(&executor) {
    best_.tolerance = tolerance;
  }

  SplineFit run() {
    for (const double fineness : {1.0, 1.7, 3.0, 6.0}) {
      ++work_.layouts;
      if (refine(layout_of(fineness))) {
        break;
      }
    }
    best_.work = work_;
    return std::move(best_);
  }

 private:
  /// Each quad of a layout becomes up to nine faces, so this many triangles give at most 2,000.
  static constexpr double usual_triangles = 440;

  [[nodiscard]] PolygonMesh layout_of(double fineness) const {
    std::vector<Clustering> shells;
    double natural = 0;
    for (Mesh& shell : separate_shells(target_.mesh)) {
      shell.normals = vertex_normals(shell);
      natural += shells.emplace_back(shell).natural_count();
    }
    const double scale = fineness * std::clamp(usual_triangles / natural, 1.0, 1.3);
    PolygonMesh layout;
    for (Clustering& shell : shells) {
      shell.coarsen_to(
          static_cast<std::size_t>(std::max(scale * shell.natural_count(), 48 * fineness)));
      Layout(shell).append_to(layout, target_);
    }
    return layout;
  }

  /// Returns false if another layout may do better.
  bool refine(const PolygonMesh& layout) {
    if (const quad::Facets facets(layout); !has_usable_valences(facets)) {
      return false;
    }
    Grids grids(layout);
    std::vector<double> errors;
    int crossings = 0;
    for (std::size_t cells = 2; crossings < 2;
         cells += std::max<std::size_t>(std::bit_floor(cells) / 2, 1)) {
      const bool is_first = best_.control.faces.empty();
      if (layout.faces.size() * cells * cells > options_->vertex_budget && !is_first) {
        return !best_.crossing;
      }
      report(options_->monitor, "fitting",
             errors.empty() ? 0 : std::min(best_.tolerance / errors.back(), 1.0));
      grids = Grids(layout, cells, grids);
      SplineFit fit = wrap(grids);
      fit.quads = layout.faces.size();
      errors.push_back(fit.error);
      crossings += fit.crossing && cells >= 4 ? 1 : 0;
      const bool is_done = sampling_margin * fit.error <= fit.tolerance && !fit.crossing;
      if (is_first || std::pair(fit.crossing.has_value(), fit.error) <
                          std::pair(best_.crossing.has_value(), best_.error)) {
        best_ = std::move(fit);
      }
      if (is_done) {
        return true;
      }
      if (errors.size() > 3 && errors.back() > 0.8 * errors[errors.size() - 3]) {
        break;
      }
    }
    return false;
  }

  static bool has_usable_valences(const quad::Facets& facets) {
    for (Index h = 0; h < facets.size(); ++h) {
      if (const std::size_t valence = facets.valence(facets.origin(h));
          valence < 3 || valence > quad::most_valence) {
        return false;
      }
    }
    return true;
  }

  SplineFit wrap(Grids& grids) {
    const Net net(grids.mesh, shapes_);
    ShrinkWrap wrap(grids.mesh, net, target_, *executor_);
    const double tolerance = best_.tolerance;
    const int least_steps = grids.cells() < 4 ? 5 : 2;
    for (int step = 0; step < least_steps + 4; ++step, ++work_.steps) {
      const Pairings pairings = wrap.pair_up(net.elements.size() > 3000 ? 2 : 3);
      const double error = pairings.worst().distance();
      if (step >= least_steps) {
        if (error < 0.8 * tolerance || error > 2.2 * tolerance) {
          break;
        }
        wrap.reweigh(pairings, 0.55 * tolerance);
      }
      wrap.step(pairings);
    }
    SplineFit fit;
    fit.control = grids.mesh;
    fit.tolerance = tolerance;
    fit.cells = grids.cells();
    judge(fit, net, target_, *executor_);
    return fit;
  }

  Target target_;
  const FitOptions* options_;
  const ExecutorView* executor_;
  quad::Shapes shapes_;
  SplineFit best_;
  FitWork work_;
};

}  // namespace sinew::detail::fit
