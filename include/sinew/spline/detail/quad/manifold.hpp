#pragma once

#include <algorithm>
#include <cstddef>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/spline/detail/quad/facets.hpp"

namespace sinew::detail::quad {

inline std::string vertex_text(const PolygonMesh& mesh, std::size_t vertex) {
  return "vertex " + std::to_string(vertex) + " at " + to_text(mesh.vertices[vertex]);
}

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

/// A face across an edge, and whether the two run along it the same way.
struct Across {
  std::size_t face = 0;
  bool clashes = false;
  Index vertex = 0;
};

inline std::vector<std::vector<Across>> faces_across(const PolygonMesh& mesh) {
  std::map<std::pair<Index, Index>, std::vector<std::pair<std::size_t, bool>>> users;
  std::vector<std::vector<Across>> across(mesh.faces.size());
  for (std::size_t face = 0; face < mesh.faces.size(); ++face) {
    const std::vector<Index>& corners = mesh.faces[face];
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const Index a = corners[k];
      const Index b = corners[(k + 1) % corners.size()];
      auto& list = users[std::minmax(a, b)];
      if (list.size() == 2) {
        throw InputError("the mesh is not manifold: more than two faces meet at the edge from " +
                         vertex_text(mesh, a) + " to " + vertex_text(mesh, b));
      }
      for (const auto& [other, rises] : list) {
        across[face].push_back({other, rises == (a < b), a});
        across[other].push_back({face, rises == (a < b), a});
      }
      list.emplace_back(face, a < b);
    }
  }
  return across;
}

/// Turns faces over so that each agrees with the first of its part. Returns how many.
inline std::size_t orient(PolygonMesh& mesh) {
  const std::vector<std::vector<Across>> across = faces_across(mesh);
  std::vector<int> sides(mesh.faces.size());
  for (std::size_t seed = 0; seed < sides.size(); ++seed) {
    std::vector<std::size_t> open(sides[seed] == 0 ? 1 : 0, seed);
    sides[seed] += static_cast<int>(open.size());
    while (!open.empty()) {
      const std::size_t face = open.back();
      open.pop_back();
      for (const Across& other : across[face]) {
        const int side = other.clashes ? -sides[face] : sides[face];
        if (sides[other.face] == -side) {
          throw InputError("the mesh has only one side, as seen at " +
                           vertex_text(mesh, other.vertex) + "; expected an orientable surface");
        }
        open.insert(open.end(), std::exchange(sides[other.face], side) == 0 ? 1 : 0, other.face);
      }
    }
    if (sides[seed] < 0) {
      std::ranges::reverse(mesh.faces[seed]);
    }
  }
  return static_cast<std::size_t>(std::ranges::count(sides, -1));
}

/// Orients a mesh, and returns how many faces that turned. Throws InputError, with the place, if it
/// is not an orientable manifold. It may have a boundary, and vertices that no face uses.
inline std::size_t make_manifold(PolygonMesh& mesh) {
  require_faces(mesh);
  const std::size_t turned = orient(mesh);
  const Facets facets(mesh);
  for (Index vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
    if (facets.fan(vertex).size() != facets.valence(vertex)) {
      throw InputError("the mesh is not manifold: separate sheets touch at " +
                       vertex_text(mesh, vertex));
    }
  }
  return turned;
}

}  // namespace sinew::detail::quad
