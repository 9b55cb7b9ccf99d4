// Two threads against one.

#include <string>
#include <utility>

#include "sinew/network/skin.hpp"
#include "support/analysis.hpp"
#include "support/models.hpp"
#include "support/neuron.hpp"

namespace bench::threads {

void analyze_lattice(benchmark::State& state, unsigned threads) {
  time_analysis(state, cubic_lattice(), threads);
}

void mesh_octagon(benchmark::State& state, unsigned threads) {
  time_mesh(state, load("octagon"), threads);
}

void skin_tree(benchmark::State& state, unsigned threads) {
  const sinew::Network network = neuron(1'000);
  sinew::Skin skin;
  for ([[maybe_unused]] const auto iteration : state) {
    skin = sinew::skin(network, sinew::Compact{}, {}, sinew::ThreadExecutor(threads));
  }
  count_work(state, skin.surface);
}

[[maybe_unused]] const bool registered = [] {
  for (const auto& [work, run] : {std::pair("threads/analyze_lattice/", &analyze_lattice),
                                  std::pair("threads/mesh_octagon/", &mesh_octagon),
                                  std::pair("threads/skin_tree/", &skin_tree)}) {
    for (const unsigned threads : {1U, 2U}) {
      add(work + std::to_string(threads), run, threads)->MinTime(1);
    }
  }
  return true;
}();

}  // namespace bench::threads
