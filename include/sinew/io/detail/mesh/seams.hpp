#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "sinew/core/detail/box_tree.hpp"
#include "sinew/core/detail/disjoint_sets.hpp"
#include "sinew/mesh/detail/sides.hpp"

// Closes cracks. Only vertices on open edges are touched, so no detail of a closed part is lost.

namespace sinew::detail::mending {

/// The open sides of a mesh, and a tree over their ends.
struct Rim {
  std::vector<TriangleSide> sides;
  std::vector<std::uint32_t> vertices;
  BoxTree tree;

  explicit Rim(const Mesh& mesh) : sides(open_sides(mesh)) {
    for (const TriangleSide& side : sides) {
      vertices.insert(vertices.end(), {side.from, side.to});
    }
    std::ranges::sort(vertices);
    vertices.erase(std::unique(vertices.begin(), vertices.end()), vertices.end());
    std::vector<Box> points;
    points.reserve(vertices.size());
    for (const std::uint32_t vertex : vertices) {
      points.emplace_back(mesh.vertices[vertex]);
    }
    tree = BoxTree(std::move(points));
  }
};

/// Moves each vertex of the rim to the first within the tolerance. Returns how many moved.
inline std::size_t weld_rim(Mesh& mesh, double tolerance) {
  const Rim rim(mesh);
  DisjointSets places(mesh.vertices.size());
  std::size_t welded = 0;
  for (const std::uint32_t vertex : rim.vertices) {
    if (places.find(vertex) != vertex) {
      continue;
    }
    const Ball reach{mesh.vertices[vertex], tolerance};
    rim.tree.for_each_overlap(reach.bounds(), [&](std::size_t k) {
      const std::uint32_t other = rim.vertices[k];
      if (places.find(other) == other && reach.contains(mesh.vertices[other])) {
        welded += places.unite(vertex, other) ? 1U : 0U;
      }
    });
  }
  for (auto& corners : mesh.triangles) {
    for (std::uint32_t& corner : corners) {
      corner = static_cast<std::uint32_t>(places.find(corner));
    }
  }
  return welded;
}

/// The vertices of the rim that lie within an open side, in their order along it.
inline std::vector<std::uint32_t> junctions_on(const Mesh& mesh, const Rim& rim,
                                               const TriangleSide& side, double tolerance) {
  const Vector3& start = mesh.vertices[side.from];
  const Vector3 along = mesh.vertices[side.to] - start;
  const auto share = [&](std::uint32_t vertex) {
    return along.dot(mesh.vertices[vertex] - start) / along.squaredNorm();
  };
  const Box reach = Ball{start, tolerance}.bounds().extend(Ball{start + along, tolerance}.bounds());
  std::vector<std::uint32_t> found;
  rim.tree.for_each_overlap(reach, [&](std::size_t k) {
    const std::uint32_t vertex = rim.vertices[k];
    const double t = share(vertex);
    if (t > 0 && t < 1 && std::ranges::count(mesh.triangles[side.triangle], vertex) == 0 &&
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
  std::vector<bool> is_split(mesh.triangles.size());
  std::size_t count = 0;
  for (const TriangleSide& side : rim.sides) {
    if (is_split[side.triangle]) {
      continue;
    }
    const std::uint32_t apex = mesh.triangles[side.triangle][(side.k + 2) % 3];
    std::uint32_t from = side.from;
    for (const std::uint32_t junction : junctions_on(mesh, rim, side, tolerance)) {
      mesh.triangles.push_back({std::exchange(from, junction), junction, apex});
      mesh.triangles[side.triangle][side.k] = junction;
      is_split[side.triangle] = true;
      ++count;
    }
  }
  return count;
}

}  // namespace sinew::detail::mending
