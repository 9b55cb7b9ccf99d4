#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/sides.hpp"
#include "sinew/spline/detail/quad/facets.hpp"

namespace sinew::detail::quad {

inline void require_faces(const PolygonMesh& mesh) {
  if (mesh.faces.empty()) {
    throw InputError("the mesh has no faces; expected at least one");
  }
  for (std::size_t face = 0; face < mesh.faces.size(); ++face) {
    std::vector<Index> corners = mesh.faces[face];
    std::ranges::sort(corners);
    if (corners.size() < 3 || corners.back() >= mesh.vertices.size() ||
        std::ranges::adjacent_find(corners) != corners.end()) {
      throw InputError("face " + std::to_string(face) +
                       " is malformed; expected three or more different vertices of the mesh");
    }
  }
  for (std::size_t vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
    if (!mesh.vertices[vertex].allFinite()) {
      throw InputError("vertex " + std::to_string(vertex) + " is not finite; expected numbers");
    }
  }
}

/// Orients a mesh, and returns how many faces that turned. Throws InputError, with the place, if it
/// is not an orientable manifold. It may have a boundary, and vertices that no face uses.
inline std::size_t make_manifold(PolygonMesh& mesh) {
  require_faces(mesh);
  const Indices turned = faces_to_turn(mesh.vertices, mesh.faces);
  for (const std::size_t face : turned) {
    std::ranges::reverse(mesh.faces[face]);
  }
  const Facets facets(mesh);
  for (Index vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
    if (facets.fan(vertex).size() != facets.valence(vertex)) {
      throw InputError("the mesh is not manifold: separate sheets touch at " +
                       vertex_text(mesh.vertices, vertex));
    }
  }
  return turned.size();
}

}  // namespace sinew::detail::quad
