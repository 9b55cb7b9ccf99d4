#pragma once

#include <cmath>
#include <cstddef>
#include <numeric>
#include <utility>

#include "sinew/fairing/fair.hpp"
#include "sinew/spline/fit_splines.hpp"

namespace sinew {

struct FairedFit : SplineFit {
  double before = 0;  ///< S, as in Fairing.
  double after = 0;
};

/// Fairs a fit of a mesh, and goes as far towards the result as keeps it within `tolerance` of that
/// mesh. So the fit should be closer than that: two thirds of it leaves enough room. If no step
/// helps, the surface stays as it is.
template <Executor E = ThreadExecutor>
FairedFit fair_within(const SplineFit& fit, const Mesh& mesh, double tolerance,
                      const E& executor = {}) {
  detail::require_closed(mesh);
  detail::require_positive("the tolerance", tolerance);
  const detail::ExecutorView tasks(executor);
  const detail::fit::Target target(detail::fit::sampled_finely(mesh));
  const double area = std::accumulate(target.areas.begin(), target.areas.end(), 0.0);
  const double cell = std::sqrt(area / static_cast<double>(fit.control.faces.size()));
  const Fairing fairing = fair(fit.control, {.iterations = 4, .hold = 0.6 * cell}, executor);

  detail::quad::Shapes shapes;
  const detail::fit::Net net(fit.control, shapes);
  FairedFit best{fit, fairing.before, fairing.before};
  best.tolerance = tolerance;
  detail::fit::judge(best, net, target, tasks);
  double share = 1;
  for (int halvings = 1; halvings <= 5 && share <= 1; ++halvings) {
    FairedFit trial = best;
    for (std::size_t k = 0; k < fit.control.vertices.size(); ++k) {
      trial.control.vertices[k] =
          (1 - share) * fit.control.vertices[k] + share * fairing.control.vertices[k];
    }
    detail::fit::judge(trial, net, target, tasks);
    trial.after = detail::fairing::Functional(net.elements)
                      .integrals(trial.control.vertices, tasks)
                      .variation;
    const bool is_within =
        detail::fit::sampling_margin * trial.error <= tolerance && !trial.crossing;
    share += std::ldexp(is_within ? 1 : -1, -halvings);
    if (is_within && trial.after < best.after) {
      best = std::move(trial);
    }
  }
  best.patches = quad_surface(best.control, {.merge = true});
  return best;
}

}  // namespace sinew
