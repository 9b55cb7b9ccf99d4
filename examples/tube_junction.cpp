// Junctions of three and five tubes, as in figures 9 and 10 of Kiciak's paper. As there, vertices
// along the top and the bottom are fixed, which keeps the middle from bulging or shrinking.

#include <cmath>
#include <cstddef>
#include <iostream>
#include <sinew/fairing/fair.hpp>
#include <sinew/io/read_mesh.hpp>
#include <sinew/io/write_patches.hpp>
#include <string>

int main() {
  bool is_fairer = true;
  for (const std::string name : {"three_tubes", "five_tubes"}) {
    const sinew::PolygonMesh mesh =
        sinew::read_polygons(SINEW_EXAMPLES_DIR "/meshes/" + name + ".obj");
    sinew::FairOptions options{.refinements = 1};
    for (std::size_t vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
      if (std::abs(mesh.vertices[vertex].z()) > 0.99) {
        options.fixed.push_back(vertex);
      }
    }
    const sinew::Fairing result = sinew::fair(mesh, options);
    sinew::write_patches(name + ".json", result.patches);
    std::cout << name << ": S from " << result.before << " to " << result.after << '\n';
    is_fairer =
        is_fairer && result.status == sinew::FairStatus::converged && result.after < result.before;
  }
  return is_fairer ? 0 : 1;
}
