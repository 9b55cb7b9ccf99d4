// How the time and the memory of a repaired skin grow with the size of the tree.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>

#include "sinew/network/skin.hpp"
#include "support/counters.hpp"
#include "support/neuron.hpp"
#include "support/peak_memory.hpp"

namespace bench::growth {

/// The compact kernel, as a user would write it.
struct OwnCompact {
  static constexpr double support = 1;

  static sinew::Profile profile(double q) {
    const double u = std::max(1 - q, 0.0);
    return {u * u * u, -3 * u * u, 6 * u};
  }

  static double third_bound(double r) { return r < 1 ? 48 : 0; }
};

template <sinew::Kernel K>
void skin_with_repair(benchmark::State& state, std::size_t segments) {
  constexpr std::size_t budget = 1'000'000'000;
  const sinew::Network network = neuron(segments);
  const PeakMemory memory;
  sinew::Skin skin;
  for ([[maybe_unused]] const auto iteration : state) {
    skin = sinew::skin(network, K{}, {.repair = true, .triangle_budget = budget});
  }
  if (const std::optional<double> bytes = memory.bytes()) {
    state.counters["peak_bytes"] = *bytes;
  }
  count_work(state, skin.surface);
  count(state, "defects", skin.defects.size());
  state.counters["changed_share"] = skin.changed_share;
}

[[maybe_unused]] const bool registered = [] {
  for (const std::size_t segments : {1'000U, 10'000U, 100'000U}) {
    add("growth/" + std::to_string(segments), skin_with_repair<sinew::Compact>, segments)
        ->Iterations(1);
  }
  add("growth/own_kernel", skin_with_repair<OwnCompact>, std::size_t{10'000})->Iterations(1);
  return true;
}();

}  // namespace bench::growth
