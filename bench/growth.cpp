// How time and memory grow with size: for the skin of a tree, and the analysis of a
// lattice.

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>

#include "sinew/network/skin.hpp"
#include "support/analysis.hpp"
#include "support/counters.hpp"
#include "support/models.hpp"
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
void skin_tree(benchmark::State& state, std::size_t segments, bool repair) {
  constexpr std::size_t budget = 1'000'000'000;
  const sinew::Network network = neuron(segments);
  const PeakMemory memory;
  sinew::Skin skin;
  for ([[maybe_unused]] const auto iteration : state) {
    skin = {};
    skin = sinew::skin(network, K{}, {.repair = repair, .triangle_budget = budget});
  }
  if (const std::optional<double> bytes = memory.bytes()) {
    state.counters["peak_bytes"] = *bytes;
  }
  count_work(state, skin.surface);
  count(state, "defects", skin.defects.size());
  state.counters["changed_share"] = skin.changed_share;
}

/// Its nodes are moved by up to an eighth of a strut, so that no two struts are in line.
sinew::Skeleton uneven_lattice(int side) {
  const auto node = [side](int k) -> sinew::Vector3 {
    const Eigen::Vector3i cell(k % side, k / side % side, k / side / side);
    return 4 * cell.cast<double>() + spread_place(k * k) / 10;
  };
  sinew::Skeleton skeleton;
  for (int k = 0; k < side * side * side; ++k) {
    for (const int stride : {1, side, side * side}) {
      if (k / stride % side + 1 < side) {
        skeleton.add(sinew::Segment{node(k), node(k + stride)});
      }
    }
  }
  return skeleton;
}

void analyse_lattice(benchmark::State& state, int side) {
  const PeakMemory memory;
  time_analysis(state, uneven_lattice(side), every_processor);
  if (const std::optional<double> bytes = memory.bytes()) {
    state.counters["peak_bytes"] = *bytes;
  }
}

[[maybe_unused]] const bool registered = [] {
  for (const std::size_t segments : {1'000U, 10'000U, 100'000U, 1'000'000U}) {
    add("growth/" + std::to_string(segments), skin_tree<sinew::Compact>, segments, false)
        ->Iterations(segments < 100'000 ? 3 : 1);
  }
  add("growth/repaired", skin_tree<sinew::Compact>, std::size_t{10'000}, true)->Iterations(1);
  add("growth/own_kernel", skin_tree<OwnCompact>, std::size_t{10'000}, false)->Iterations(1);
  for (const int side : {5, 10}) {
    const int struts = 3 * side * side * (side - 1);
    add("growth/struts/" + std::to_string(struts), analyse_lattice, side)->Iterations(1);
  }
  return true;
}();

}  // namespace bench::growth
