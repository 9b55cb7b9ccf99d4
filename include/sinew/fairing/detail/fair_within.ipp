#pragma once

#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/fairing/detail/functional.hpp"
#include "sinew/fairing/fair_within.hpp"
#include "sinew/spline/detail/fit/fitter.hpp"

namespace sinew::detail {

SINEW_INLINE FairedFit fair_within(const SplineFit& fit, const Mesh& mesh, double tolerance,
                                   const ExecutorView& executor) {
  require_closed(mesh);
  require_positive("the tolerance", tolerance);
  const fit::Target target(fit::sampled_finely(mesh));
  const double area = std::accumulate(target.areas.begin(), target.areas.end(), 0.0);
  const double cell = std::sqrt(area / static_cast<double>(fit.control.faces.size()));
  const Fairing faired = fair(fit.control, {.iterations = 4, .hold = 0.6 * cell}, executor);

  quad::Shapes shapes;
  const fit::Net net(fit.control, shapes);
  const fairing::Functional functional(net.elements);
  FairedFit best{fit, faired.before, faired.before};
  best.patches.clear();
  best.tolerance = tolerance;
  fit::judge(best, net, target, executor);
  double share = 1;
  for (int halvings = 1; halvings <= 5 && share <= 1; ++halvings) {
    FairedFit trial = best;
    for (std::size_t k = 0; k < fit.control.vertices.size(); ++k) {
      trial.control.vertices[k] =
          (1 - share) * fit.control.vertices[k] + share * faired.control.vertices[k];
    }
    fit::judge(trial, net, target, executor);
    const bool is_within = fit::sampling_margin * trial.error <= tolerance && !trial.crossing;
    share += std::ldexp(is_within ? 1 : -1, -halvings);
    if (is_within) {
      trial.after = functional.integrals(trial.control.vertices, executor).variation;
    }
    if (trial.after < best.after) {
      best = std::move(trial);
    }
  }
  const bool has_moved = best.after < best.before;
  best.patches = has_moved ? quad_surface(best.control, {.merge = true}) : fit.patches;
  return best;
}

}  // namespace sinew::detail
