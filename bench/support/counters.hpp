#pragma once

#include <benchmark/benchmark.h>

#include <concepts>
#include <cstddef>
#include <string>
#include <type_traits>

#include "sinew/critical/critical_set.hpp"
#include "sinew/mesh/surface.hpp"

namespace bench {

inline void count(benchmark::State& state, const std::string& name, std::size_t number) {
  state.counters[name] = static_cast<double>(number);
}

/// Reports the seconds for each of the `items` that one iteration works through.
inline void time_each(benchmark::State& state, const std::string& name, std::size_t items) {
  state.counters[name] =
      benchmark::Counter(static_cast<double>(items), benchmark::Counter::kIsIterationInvariantRate |
                                                         benchmark::Counter::kInvert);
}

/// A time counts only if the answer is right.
inline void expect(benchmark::State& state, bool holds, const char* otherwise) {
  if (!holds) {
    state.SkipWithError(otherwise);
  }
}

inline void count_work(benchmark::State& state, const sinew::CriticalSet& critical) {
  count(state, "points", critical.points.size());
  count(state, "boxes", critical.work.boxes);
  count(state, "newton_steps", critical.work.newton_steps);
}

inline void count_work(benchmark::State& state, const sinew::Surface& surface) {
  expect(state, surface.status == sinew::MeshStatus::certified, "the mesh is not certified");
  count(state, "triangles", surface.triangles.size());
  count(state, "cells", surface.work.cells);
  count(state, "evaluations", surface.work.evaluations);
}

/// Registers `run(state, arguments...)`, to be timed by the wall clock.
template <std::destructible... Arguments,
          std::invocable<benchmark::State&, const Arguments&...> Run>
benchmark::internal::Benchmark* add(const std::string& name, const Run& run,
                                    const Arguments&... arguments) {
  return benchmark::RegisterBenchmark(name.c_str(), std::decay_t<const Run&>(run),
                                      std::decay_t<const Arguments&>(arguments)...)
      ->UseRealTime()
      ->Unit(benchmark::kMillisecond);
}

}  // namespace bench
