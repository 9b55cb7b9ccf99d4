// The proven skin of a neuron against what a user would do instead: rasterise its links as
// capsules, and mesh that grid with OpenVDB. Both run on every processor.

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <filesystem>
#include <functional>
#include <string>
#include <system_error>
#include <vector>

#include "../peers/peers.hpp"
#include "../support/counters.hpp"
#include "../support/neuron.hpp"
#include "sinew/core/error.hpp"
#include "sinew/network/skin.hpp"
#include "sinew/skeleton/detail/strut.hpp"
#include "sinew/workflow/input.hpp"

namespace bench::versus_openvdb {

using Source = std::function<sinew::Network()>;

void with_sinew(benchmark::State& state, const sinew::Network& network) {
  sinew::Skin skin;
  for ([[maybe_unused]] const auto iteration : state) {
    skin = sinew::skin(network);
  }
  count_work(state, skin.surface);
  double radii = 0;
  for (const sinew::detail::Strut& strut : sinew::detail::struts_of(network)) {
    radii += strut.length_in_radii();
  }
  state.counters["density"] = static_cast<double>(skin.surface.triangles.size()) / radii;
}

/// The voxel is 0.6 of the radius that a twentieth of the links are thinner than. On those it is
/// about as exact as Sinew's default.
void with_openvdb(benchmark::State& state, const sinew::Network& network) {
  std::vector<peers::Capsule> capsules;
  std::vector<double> radii;
  for (const sinew::detail::Strut& strut : sinew::detail::struts_of(network)) {
    const sinew::Vector3 a = strut.a - network.nodes.front().position;
    const sinew::Vector3 b = strut.b - network.nodes.front().position;
    capsules.push_back({{{{a.x(), a.y(), a.z()}, {b.x(), b.y(), b.z()}}}, strut.radii});
    radii.push_back(strut.radii[1]);
  }
  std::sort(radii.begin(), radii.end());
  std::size_t triangles = 0;
  for ([[maybe_unused]] const auto iteration : state) {
    triangles = peers::openvdb_triangles(capsules, 0.6 * radii[radii.size() / 20]);
  }
  count(state, "triangles", triangles);
}

void add_race(const std::string& name, const Source& source) {
  const auto run = [source](benchmark::State& state, decltype(&with_sinew) method) {
    try {
      method(state, source());
    } catch (const sinew::InputError& error) {
      state.SkipWithError(error.what());
    }
  };
  add("openvdb/" + name + "/sinew", run, &with_sinew)->Iterations(1);
  add("openvdb/" + name + "/voxels", run, &with_openvdb)->Iterations(2);
}

void add_folder(const std::filesystem::path& folder) {
  std::error_code error;
  std::vector<std::filesystem::path> files;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    if (entry.path().extension() == ".swc") {
      files.push_back(entry.path());
    }
  }
  if (files.empty()) {
    add("openvdb/folder", [](benchmark::State& state) {
      state.SkipWithError("SINEW_BENCH_SWC names no folder with .swc files");
    });
  }
  std::sort(files.begin(), files.end());
  for (const std::filesystem::path& file : files) {
    add_race(file.filename().string(), [file] { return sinew::open_input(file).network; });
  }
}

[[maybe_unused]] const bool registered = [] {
  add_race("smooth", [] { return neuron(1'000); });
  add_race("traced", [] { return traced(neuron(1'000)); });
  if (const char* folder = std::getenv("SINEW_BENCH_SWC")) {  // NOLINT(concurrency-mt-unsafe)
    add_folder(folder);
  }
  return true;
}();

}  // namespace bench::versus_openvdb
