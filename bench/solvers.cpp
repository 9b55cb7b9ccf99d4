// What labels, well-shaped triangles and flat ends add to the time of a skin.

#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>

#include "sinew/network/skin.hpp"
#include "support/neuron_files.hpp"

namespace bench::solvers {

/// The four skins take turns, and each counts its best time.
void compare(benchmark::State& state, const sinew::Network& network) {
  const std::array<sinew::SkinOptions, 4> options = {
      {{}, {.labels = true}, {.shape = {.min_angle = 20}}, {.ends = sinew::EndStyle::flat}}};
  std::array<double, 4> seconds{};
  std::array<double, 4> triangles{};
  seconds.fill(sinew::infinity);
  for ([[maybe_unused]] const auto iteration : state) {
    for (std::size_t k = 0; k < options.size(); ++k) {
      const auto start = std::chrono::steady_clock::now();
      const sinew::Skin skin = sinew::skin(network, sinew::Compact{}, options.at(k));
      const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
      seconds.at(k) = std::min(seconds.at(k), taken.count());
      triangles.at(k) = static_cast<double>(skin.surface.triangles.size());
    }
  }
  state.counters["labels"] = seconds[1] / seconds[0];
  state.counters["angle_triangles"] = triangles[2] / triangles[0];
  state.counters["angle_each"] = seconds[2] / triangles[2] * triangles[0] / seconds[0];
  state.counters["ends"] = seconds[3] / seconds[0];
}

[[maybe_unused]] const bool registered = add_for_neurons("solvers", "/ratios", &compare, 5);

}  // namespace bench::solvers
