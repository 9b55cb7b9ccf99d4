// Each stage on the example models, and the whole analysis.

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "sinew/critical/guided_finder.hpp"
#include "support/analysis.hpp"
#include "support/counters.hpp"
#include "support/models.hpp"

namespace bench::stages {

/// On one thread.
template <sinew::Finder<CauchyField> Finder>
void find_points(benchmark::State& state, const std::string& model) {
  const CauchyField field = sinew::make_field(load(model));
  const sinew::ThreadExecutor executor(1);
  sinew::CriticalSet found;
  for ([[maybe_unused]] const auto iteration : state) {
    found = Finder{}.find(field, executor);
  }
  count_work(state, found);
}

/// On one thread.
void sweep(benchmark::State& state, const std::string& model) {
  const CauchyField field = sinew::make_field(load(model));
  const sinew::ThreadExecutor executor(1);
  const sinew::CriticalSet critical = sinew::CertifiedFinder{}.find(field, executor);
  sinew::Sweep result;
  for ([[maybe_unused]] const auto iteration : state) {
    result = sinew::MorseSweep{}.sweep(field, critical, executor);
  }
  count(state, "events", result.events.size());
  count(state, "intervals", result.intervals.size());
}

void analyze(benchmark::State& state, const std::string& model) {
  time_analysis(state, load(model), every_processor);
}

/// That of examples/custom_kernel.cpp.
struct InverseCube {
  static constexpr bool convex = true;

  static sinew::Profile profile(double q) {
    const double u = 1 / (1 + q);
    const double cube = u * u * u;
    return {.value = cube, .slope = -3 * cube * u, .curvature = 12 * cube * u * u};
  }

  static double third_bound(double r) { return std::min(29.0, 480 * std::pow(1 + r * r, -4.5)); }

  /// Optional. No complex number within `radius` of q is nearer to the pole than q - radius.
  static sinew::Profile disc_bound(double q, double radius) {
    const sinew::Profile nearest = profile(std::max(q - radius, -1.0));
    return {nearest.value, -nearest.slope, nearest.curvature};
  }
};

void analyze_with_own_kernel(benchmark::State& state, const std::string& model) {
  time_analysis<sinew::DefaultPolicies, InverseCube>(state, load(model), every_processor);
}

void mesh(benchmark::State& state, const std::string& model) {
  time_mesh(state, load(model), every_processor);
}

[[maybe_unused]] const bool registered = [] {
  for (const auto& [stage, run] :
       {std::pair("analyze/", &analyze), std::pair("mesh/", &mesh),
        std::pair("finder/certified/", &find_points<sinew::CertifiedFinder>),
        std::pair("finder/guided/", &find_points<sinew::GuidedFinder>),
        std::pair("sweep/", &sweep)}) {
    for (const std::string model : example_models) {
      add(stage + model, run, model)->MinTime(0.25);
    }
  }
  add("analyze/own_kernel", analyze_with_own_kernel, std::string("bottle_opener"))->MinTime(0.25);
  return true;
}();

}  // namespace bench::stages
