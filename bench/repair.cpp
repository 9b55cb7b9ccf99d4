// Repair of random tangles, and the update of an analysis after an edit.

#include <benchmark/benchmark.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <vector>

#include "../tests/support/tangles.hpp"
#include "sinew/field/convolution_field.hpp"
#include "sinew/recommend/editable_analysis.hpp"
#include "sinew/recommend/repair.hpp"
#include "support/models.hpp"

namespace bench::repairs {

double seconds_since(std::chrono::steady_clock::time_point start) {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Changes the s of a strut at the lattice's centre. `speedup` is against a fresh analysis of the
/// result.
void edit_lattice(benchmark::State& state) {
  constexpr std::size_t central_strut = 160;
  sinew::EditableAnalysis analysis(sinew::make_field(cubic_lattice(), sinew::Compact{}));
  double s = 1;
  auto start = std::chrono::steady_clock::now();
  for ([[maybe_unused]] auto iteration : state) {
    s += 0.05;
    analysis.set_style(central_strut, {.s = s});
  }
  const double update = seconds_since(start) / static_cast<double>(state.iterations());
  start = std::chrono::steady_clock::now();
  const sinew::Report fresh = sinew::analyze(analysis.field());
  state.counters["speedup"] = seconds_since(start) / update;
  state.counters["boxes"] = static_cast<double>(analysis.report().critical.work.boxes);
  state.counters["fresh_boxes"] = static_cast<double>(fresh.critical.work.boxes);
}

/// Repairs the first 100 seeded tangles that have no faithful interval. The label names the
/// failures.
void repair_tangles(benchmark::State& state) {
  std::vector<double> shares;
  std::string failures = "failed seeds:";
  double mended = 0;
  for ([[maybe_unused]] auto iteration : state) {
    for (std::uint64_t seed = 0; shares.size() < 100; ++seed) {
      const auto field = sinew::make_field(support::tangle(seed));
      if (sinew::analyze(field).recommended.value_or(sinew::Recommendation{}).match ==
          sinew::Match::faithful) {
        continue;
      }
      const auto repair = sinew::repair(field);
      std::set<std::size_t> changed;
      for (const sinew::Alteration& change : repair.changes) {
        changed.insert(change.origin);
      }
      shares.push_back(static_cast<double>(changed.size()) /
                       static_cast<double>(field.skeleton().size()));
      mended += repair.mended ? 1 : 0;
      failures += repair.mended ? "" : " " + std::to_string(seed);
    }
  }
  std::sort(shares.begin(), shares.end());
  state.counters["mended"] = mended;
  state.counters["median_share_changed"] = (shares.at(49) + shares.at(50)) / 2;
  state.SetLabel(mended < 100 ? failures : "no failures");
}

BENCHMARK(edit_lattice)->Iterations(5)->UseRealTime()->Unit(benchmark::kMillisecond);
BENCHMARK(repair_tangles)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

}  // namespace bench::repairs
