// Skins a small neuron, two of whose branches touch, and mends it.

#include <iostream>
#include <sinew/sinew.hpp>
#include <string_view>

int main() try {
  constexpr std::string_view swc =
      "1 1   0  0 0    4   -1\n"
      "2 3  12  0 0    0.8  1\n"
      "3 3  30  6 0    0.5  2\n"
      "4 3  10 12 0.6  0.7  1\n"
      "5 3  24 -8 0.6  0.4  4\n";
  sinew::NetworkFile file = sinew::parse_network(swc, sinew::NetworkFormat::swc, "cell.swc");
  sinew::complete_radii(file.network);
  sinew::join_links(file.network);
  const sinew::Skin skin =
      sinew::skin(file.network, sinew::Compact{}, {.repair = true, .move = true});
  for (const sinew::Defect& defect : skin.defects) {
    std::cout << describe(defect) << '\n';
  }
  sinew::write_mesh("cell.stl", skin.surface);
  std::cout << "the volume changed by " << 100 * skin.harm.value_or(sinew::Harm{}).volume_change
            << "%\n";
  return skin.matches() && skin.surface.status == sinew::MeshStatus::certified ? 0 : 1;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
