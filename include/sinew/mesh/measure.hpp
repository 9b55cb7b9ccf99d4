#pragma once

#include <cstddef>
#include <vector>

#include "sinew/core/disjoint_sets.hpp"
#include "sinew/mesh/mesh.hpp"

namespace sinew {

struct Measures {
  double area = 0;
  double volume = 0;
  Betti betti{};  ///< Of the solid within.
};

/// Measures a closed, manifold, outward mesh with no unused vertices. A shell that encloses a
/// negative volume is the wall of a void.
inline Measures measure(const Mesh& mesh) {
  detail::DisjointSets shells(mesh.vertices.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    shells.unite(a, b);
    shells.unite(a, c);
  }
  Measures measures;
  std::vector<double> volumes(mesh.vertices.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    const std::size_t shell = shells.find(a);
    const Vector3& corner = mesh.vertices[a];
    const Vector3 twice_area = (mesh.vertices[b] - corner).cross(mesh.vertices[c] - corner);
    measures.area += twice_area.norm() / 2;
    volumes[shell] += twice_area.dot(corner - mesh.vertices[shell]) / 6;
  }
  for (std::size_t shell = 0; shell < volumes.size(); ++shell) {
    if (shells.find(shell) == shell) {
      measures.volume += volumes[shell];
      ++measures.betti[volumes[shell] > 0 ? 0 : 2];
    }
  }
  const int euler =
      static_cast<int>(mesh.vertices.size()) - static_cast<int>(mesh.triangles.size() / 2);
  measures.betti[1] = measures.betti[0] + measures.betti[2] - euler / 2;
  return measures;
}

}  // namespace sinew
