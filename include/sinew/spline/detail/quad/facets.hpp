#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/geometry/detail/connectivity.hpp"
#include "sinew/geometry/mesh.hpp"

namespace sinew::detail::quad {

/// The half-edges of a polygon mesh, with what a quad surface asks about its vertices.
class Facets : public Connectivity<PolygonLayout> {
 public:
  explicit Facets(const PolygonMesh& mesh)
      : Connectivity(mesh.vertices.size(), mesh.faces), valences_(mesh.vertices.size()) {
    for (Index h = 0; h < size(); ++h) {
      ++valences_[origin(h)];
    }
  }

  /// The number of faces at a vertex.
  [[nodiscard]] std::size_t valence(Index vertex) const { return valences_[vertex]; }

  [[nodiscard]] bool is_special(Index vertex) const {
    return is_internal(vertex) && valence(vertex) != 4;
  }

  /// The half-edges that leave a vertex, anticlockwise from the given one, or from the boundary.
  [[nodiscard]] std::vector<Index> fan(Index vertex, Index start = no_index) const {
    std::vector<Index> spokes;
    if (has_vertex(vertex)) {
      for_each_around(vertex, [&](Index h) { spokes.push_back(h); });
    }
    const auto first = std::find(spokes.begin(), spokes.end(), start);
    std::rotate(spokes.begin(), first, spokes.end());
    return spokes;
  }

 private:
  std::vector<Index> valences_;
};

}  // namespace sinew::detail::quad
