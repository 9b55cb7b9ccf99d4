// Fairing a junction of three tubes at three sizes.

#include <cstddef>
#include <string>

#include "../tests/support/quad_meshes.hpp"
#include "sinew/fairing/fair.hpp"
#include "support/counters.hpp"
#include "support/peak_memory.hpp"

namespace bench::fairing {

/// Unless `by_levels`, the mesh is refined first, so that only the finest level is optimised.
void converge(benchmark::State& state, std::size_t refinements, bool by_levels) {
  sinew::PolygonMesh mesh = support::tube_junction(3, 6);
  if (!by_levels) {
    mesh = sinew::fair(mesh, {.refinements = refinements, .iterations = 0}).start;
  }
  sinew::Fairing result;
  const PeakMemory memory;
  for ([[maybe_unused]] const auto iteration : state) {
    result = sinew::fair(mesh, {.refinements = by_levels ? refinements : 0});
  }
  expect(state, result.status == sinew::FairStatus::converged, "the fairing has not converged");
  state.counters["peak_bytes"] = memory.bytes().value_or(0);
  count(state, "vertices", result.control.vertices.size());
  count(state, "hessians", result.work.hessians);
  count(state, "factorizations", result.work.factorizations);
  count(state, "evaluations", result.work.evaluations);
  state.counters["before"] = result.before;
  state.counters["after"] = result.after;
}

/// As in the paper's table: one thread, and some inner vertices fixed.
void constrained(benchmark::State& state, std::size_t refinements) {
  const sinew::PolygonMesh mesh = support::tube_junction(3, 6);
  sinew::FairOptions options{.refinements = refinements};
  for (std::size_t vertex = 0; vertex < mesh.vertices.size(); vertex += 9) {
    options.fixed.push_back(vertex);
  }
  sinew::Fairing result;
  for ([[maybe_unused]] const auto iteration : state) {
    result = sinew::fair(mesh, options, sinew::SerialExecutor());
  }
  expect(state, result.status == sinew::FairStatus::converged, "the fairing has not converged");
  count(state, "vertices", result.control.vertices.size());
  count(state, "hessians", result.work.hessians);
}

[[maybe_unused]] const bool registered = [] {
  for (const std::size_t refinements : {2U, 3U, 4U}) {
    add("fairing/constrained/" + std::to_string(refinements), constrained, refinements)
        ->Iterations(1);
    add("fairing/levels/" + std::to_string(refinements), converge, refinements, true)
        ->Iterations(1);
  }
  add("fairing/direct/4", converge, std::size_t{4}, false)->Iterations(1);
  return true;
}();

}  // namespace bench::fairing
