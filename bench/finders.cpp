// Both finders on one thread, with the number of critical points that each finds.

#include <benchmark/benchmark.h>

#include <string>

#include "sinew/critical/guided_finder.hpp"
#include "sinew/sinew.hpp"

namespace finders_bench {

using CauchyField = decltype(sinew::make_field(sinew::Skeleton{}));

template <sinew::Finder<CauchyField> Finder>
void find_points(benchmark::State& state, const std::string& model) {
  const CauchyField field = sinew::make_field(
      sinew::read_model(SINEW_EXAMPLES_DIR "/models/" + model + ".sinew").skeleton);
  sinew::CriticalSet found;
  for ([[maybe_unused]] const auto round : state) {
    found = Finder{}.find(field, sinew::SerialExecutor{});
    benchmark::DoNotOptimize(found);
  }
  state.counters["points"] = static_cast<double>(found.points.size());
  state.counters["certified"] = found.certified ? 1 : 0;
}

template <sinew::Finder<CauchyField> Finder>
void add(const std::string& finder, const std::string& model) {
  const std::string name = "finder/" + model + "/" + finder;
  benchmark::RegisterBenchmark(name.c_str(), find_points<Finder>, model)
      ->Unit(benchmark::kMillisecond);
}

[[maybe_unused]] const bool registered = [] {
  for (const std::string model :
       {"octagon", "octagon_split", "bottle_opener", "slot_narrow", "slot_wide", "ring",
        "steering_wheel_three_spokes", "steering_wheel_four_spokes", "exhaust_manifold",
        "tetra_shell", "wire_cube"}) {
    add<sinew::CertifiedFinder>("certified", model);
    add<sinew::GuidedFinder>("guided", model);
  }
  return true;
}();

}  // namespace finders_bench
