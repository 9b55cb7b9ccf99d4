// The proven skin of a neuron against what a user would do instead: rasterise its links as
// capsules, and mesh that grid with OpenVDB. Both run on every processor.

#include <algorithm>
#include <cstddef>
#include <vector>

#include "../peers/peers.hpp"
#include "../support/counters.hpp"
#include "../support/neuron_files.hpp"
#include "sinew/network/skin.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace bench::versus_openvdb {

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

[[maybe_unused]] const bool registered = add_for_neurons("openvdb", "/sinew", &with_sinew, 1) &&
                                         add_for_neurons("openvdb", "/voxels", &with_openvdb, 2);

}  // namespace bench::versus_openvdb
