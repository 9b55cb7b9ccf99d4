// Makes a vessel's mesh for a flow solver, with a marked cap at each end.

#include <iostream>
#include <sinew/sinew.hpp>

int main() try {
  const sinew::Network vessel =
      sinew::read_network(SINEW_EXAMPLES_DIR "/models/vessel.swc").network;
  const sinew::Skin skin =
      sinew::skin(vessel, sinew::Compact{},
                  {.shape = {.min_angle = 20}, .labels = true, .ends = sinew::EndStyle::flat});
  for (const sinew::CutEnd& end : skin.ends) {
    std::cout << "node " << end.node << ": area " << end.area << '\n';
  }
  sinew::write_mesh("vessel.smesh", skin.surface, {.labels = skin.labels});
  return skin.ends.size() == 4 && skin.surface.status == sinew::MeshStatus::certified ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
