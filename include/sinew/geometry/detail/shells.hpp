#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "sinew/geometry/detail/edge_map.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/sides.hpp"

// Closed meshes, taken apart and put together.

namespace sinew::detail {

/// Throws InputError, with the place, unless as many triangles run along each edge as against it.
inline void require_watertight(const Mesh& mesh, const std::string& expected = "a closed surface") {
  require_well_formed(mesh);
  if (mesh.triangles.empty()) {
    throw InputError("the mesh is empty; expected the surface of a solid");
  }
  for_each_edge_of(mesh.triangles, [&](SidesOfEdge sides) {
    if (sides[0].from != sides[0].to &&
        2 * std::ranges::count(sides, sides[0].from, &FaceSide::from) != std::ssize(sides)) {
      throw InputError(std::string("the mesh ") +
                       (sides.size() == 1 ? "is open" : "has triangles that do not pair up") +
                       " at " + to_text(mesh.vertices[sides[0].from]) + "; expected " + expected);
    }
  });
}

/// The same unless it is a manifold too.
inline void require_closed(const Mesh& mesh) {
  require_watertight(mesh, "a closed manifold");
  const auto refuse = [](const Vector3& place, const std::string& fault) {
    throw InputError("the mesh " + fault + " at " + to_text(place) +
                     "; expected a closed manifold");
  };
  for_each_edge_of(mesh.triangles, [&](SidesOfEdge sides) {
    if (sides.size() != 2 || sides[0].from == sides[0].to) {
      refuse(mesh.vertices[sides[0].from], "has triangles that do not pair up");
    }
  });
  Mesh split = mesh;
  if (split_fans(split, [](std::size_t, std::size_t) { return true; }) > 0) {
    refuse(split.vertices.back(), "touches itself");
  }
}

/// The connected parts, without normals or unused vertices.
inline std::vector<Mesh> separate_shells(const Mesh& mesh) {
  DisjointSets sets = vertex_components(mesh);
  std::vector<std::uint32_t> shell_of(mesh.vertices.size(), no_index);
  std::vector<std::uint32_t> numbers = shell_of;
  std::vector<Mesh> shells;
  for (auto corners : mesh.triangles) {
    std::uint32_t& own = shell_of[sets.find(corners[0])];
    if (own == no_index) {
      own = static_cast<std::uint32_t>(shells.size());
      shells.emplace_back();
    }
    for (std::uint32_t& corner : corners) {
      if (numbers[corner] == no_index) {
        numbers[corner] = static_cast<std::uint32_t>(shells[own].vertices.size());
        shells[own].vertices.push_back(mesh.vertices[corner]);
      }
      corner = numbers[corner];
    }
    shells[own].triangles.push_back(corners);
  }
  return shells;
}

/// The same triangles with normals. Unless it has its own, each side of an edge that bends by over
/// 35 degrees gets vertices of its own.
inline Mesh with_normals(Mesh mesh) {
  if (mesh.normals.size() != mesh.vertices.size()) {
    const Path normals = facet_normals(mesh);
    split_fans(mesh, [&](std::size_t a, std::size_t b) {
      return normals[a].dot(normals[b]) > smooth_cosine;
    });
    mesh.normals = vertex_normals(mesh);
  }
  return mesh;
}

/// Without normals.
inline void append(Mesh& mesh, const Mesh& other) {
  const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
  mesh.vertices.insert(mesh.vertices.end(), other.vertices.begin(), other.vertices.end());
  for (const auto& [a, b, c] : other.triangles) {
    mesh.triangles.push_back({first + a, first + b, first + c});
  }
}

}  // namespace sinew::detail
