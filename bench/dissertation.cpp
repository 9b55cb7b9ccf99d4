// The dissertation's models on every processor. The targets are 100 ms for an analysis, and 300 ms
// for a mesh at tolerance 0.01.

#include <benchmark/benchmark.h>

#include <string>
#include <utility>

#include "sinew/sinew.hpp"

namespace dissertation_bench {
namespace {

sinew::Skeleton load(const std::string& name) {
  return sinew::read_model(SINEW_EXAMPLES_DIR "/models/" + name + ".sinew").skeleton;
}

/// From the skeleton to the recommendation, with the start of the threads.
void analyze(benchmark::State& state, const std::string& name) {
  const sinew::Skeleton skeleton = load(name);
  sinew::Report report;
  for ([[maybe_unused]] const auto iteration : state) {
    report = sinew::analyze(sinew::make_field(skeleton));
  }
  if (!report.critical.certified) {
    state.SkipWithError("the analysis is not certified");
  }
  state.counters["points"] = static_cast<double>(report.critical.points.size());
  state.counters["boxes"] = static_cast<double>(report.critical.work.boxes);
  state.counters["newton_steps"] = static_cast<double>(report.critical.work.newton_steps);
}

/// At the threshold that the command would choose.
void mesh(benchmark::State& state, const std::string& name) {
  const auto field = sinew::make_field(load(name));
  const sinew::Report report = sinew::analyze(field);
  const double threshold =
      (report.recommended ? report.recommended : report.fallback).value().threshold;
  sinew::Surface surface;
  for ([[maybe_unused]] const auto iteration : state) {
    surface = sinew::polygonize(field, threshold, {.tolerance = 0.01});
  }
  if (surface.status != sinew::MeshStatus::certified) {
    state.SkipWithError("the mesh is not certified");
  }
  state.counters["triangles"] = static_cast<double>(surface.triangles.size());
  state.counters["cells"] = static_cast<double>(surface.work.cells);
  state.counters["evaluations"] = static_cast<double>(surface.work.evaluations);
}

[[maybe_unused]] const bool registered = [] {
  for (const auto& [stage, run] : {std::pair("analyze/", &analyze), std::pair("mesh/", &mesh)}) {
    for (const std::string name : {"octagon", "octagon_split", "ring", "slot_narrow", "slot_wide",
                                   "bottle_opener", "tetra_shell"}) {
      benchmark::RegisterBenchmark((stage + name).c_str(), run, name)
          ->UseRealTime()
          ->Unit(benchmark::kMillisecond);
    }
  }
  return true;
}();

}  // namespace
}  // namespace dissertation_bench
