#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/geometry/detail/sides.hpp"

// Closes cracks. Only vertices on open edges are touched, so no detail of a closed part is lost.

namespace sinew::detail::mending {

/// The open sides of a mesh, and their ends.
struct Rim {
  std::vector<FaceSide> sides;
  Indices vertices;
  Path points;

  explicit Rim(const Mesh& mesh) : sides(open_sides(mesh)) {
    for (const FaceSide& side : sides) {
      vertices.insert(vertices.end(), {side.from, side.to});
    }
    sort_unique(vertices);
    for (const std::size_t vertex : vertices) {
      points.push_back(mesh.vertices[vertex]);
    }
  }
};

/// Moves each vertex of the rim to the first within the tolerance. Returns how many moved.
inline std::size_t weld_rim(Mesh& mesh, double tolerance) {
  const Rim rim(mesh);
  const Indices firsts = weld_points(rim.points, tolerance);
  DisjointSets places(mesh.vertices.size());
  std::size_t welded = 0;
  for (std::size_t k = 0; k < firsts.size(); ++k) {
    welded += places.unite(rim.vertices[k], rim.vertices[firsts[k]]) ? 1U : 0U;
  }
  for (Face& corners : mesh.triangles) {
    for (Index& corner : corners) {
      corner = static_cast<Index>(places.find(corner));
    }
  }
  return welded;
}

/// The vertices of the rim that lie within an open side, in their order along it.
inline std::vector<std::uint32_t> junctions_on(const Mesh& mesh, const Rim& rim,
                                               const BoxTree& tree, const FaceSide& side,
                                               double tolerance) {
  const Vector3& start = mesh.vertices[side.from];
  const Vector3 along = mesh.vertices[side.to] - start;
  const auto share = [&](std::uint32_t vertex) {
    return nearest_share(start, mesh.vertices[side.to], mesh.vertices[vertex]);
  };
  const Box reach = Ball{start, tolerance}.bounds().extend(Ball{start + along, tolerance}.bounds());
  std::vector<std::uint32_t> found;
  tree.for_each_overlap(reach, [&](std::size_t k) {
    const auto vertex = static_cast<Index>(rim.vertices[k]);
    const double t = share(vertex);
    if (t > 0 && t < 1 && std::ranges::count(mesh.triangles[side.face], vertex) == 0 &&
        Ball{start + t * along, tolerance}.contains(mesh.vertices[vertex])) {
      found.push_back(vertex);
    }
  });
  std::ranges::sort(found, {}, share);
  return found;
}

/// Splits triangles where a vertex of the rim lies on one of their open sides: at most one side of
/// each. Returns the number of those T-junctions.
inline std::size_t split_at_junctions(Mesh& mesh, double tolerance) {
  const Rim rim(mesh);
  const BoxTree tree(rim.points);
  std::vector<bool> is_split(mesh.triangles.size());
  std::size_t count = 0;
  for (const FaceSide& side : rim.sides) {
    if (is_split[side.face]) {
      continue;
    }
    const std::uint32_t apex = mesh.triangles[side.face][(side.k + 2) % 3];
    std::uint32_t from = side.from;
    for (const std::uint32_t junction : junctions_on(mesh, rim, tree, side, tolerance)) {
      mesh.triangles.push_back({std::exchange(from, junction), junction, apex});
      mesh.triangles[side.face][side.k] = junction;
      is_split[side.face] = true;
      ++count;
    }
  }
  return count;
}

}  // namespace sinew::detail::mending
