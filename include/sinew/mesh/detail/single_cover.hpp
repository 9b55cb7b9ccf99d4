#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/sides.hpp"
#include "sinew/mesh/surface.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

namespace sinew::detail {

inline Simplex triangle_of(const Mesh& mesh, std::size_t face) {
  const auto [a, b, c] = mesh.triangles[face];
  return {mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]};
}

inline Vector3 centroid(const Simplex& triangle) {
  return (triangle[0] + triangle[1] + triangle[2]) / 3;
}

/// For each shell, the face whose least height is largest beside the errors around it.
inline std::vector<std::size_t> roomiest_faces(const Mesh& mesh, std::span<const double> errors) {
  DisjointSets shells = vertex_components(mesh);
  std::vector<double> around(mesh.vertices.size());
  for (std::size_t face = 0; face < errors.size(); ++face) {
    for (const std::uint32_t corner : mesh.triangles[face]) {
      around[corner] = std::max(around[corner], errors[face]);
    }
  }
  std::vector<std::size_t> faces;
  std::vector<double> rooms;
  std::vector<std::optional<std::size_t>> slots(mesh.vertices.size());
  for (std::size_t face = 0; face < mesh.triangles.size(); ++face) {
    const Simplex triangle = triangle_of(mesh, face);
    const auto [a, b, c] = mesh.triangles[face];
    const double height = area_normal(triangle).norm() / longest_side(triangle);
    const double room = height / std::max({around[a], around[b], around[c]});
    std::optional<std::size_t>& slot = slots[shells.find(a)];
    if (!slot) {
      slot = faces.size();
      faces.push_back(face);
      rooms.push_back(room);
    } else if (room > rooms[*slot]) {
      faces[*slot] = face;
      rooms[*slot] = room;
    }
  }
  return faces;
}

/// Completes the proof in triangle_test.hpp, by finding on each shell a point that the flow takes
/// to where it takes no other: a centroid from which every other triangle is farther than the sum
/// of the two errors. Returns a place where that fails, if there is one.
inline std::optional<Vector3> unproven_shell(const Mesh& mesh, std::span<const double> errors) {
  const std::vector<std::size_t> anchors = roomiest_faces(mesh, errors);
  std::vector<Ball> balls;
  std::vector<Box> boxes;
  for (const std::size_t face : anchors) {
    balls.push_back({centroid(triangle_of(mesh, face)), errors[face]});
    boxes.push_back(balls.back().bounds());
  }
  const BoxTree tree(std::move(boxes));
  std::optional<Vector3> failure;
  for (std::size_t face = 0; face < mesh.triangles.size(); ++face) {
    const Simplex triangle = triangle_of(mesh, face);
    tree.for_each_overlap(padded(triangle.bounds(), errors[face]), [&](std::size_t k) {
      if (face != anchors[k] &&
          distance_to(triangle, balls[k].centre) <= errors[face] + balls[k].radius) {
        failure = balls[k].centre;
      }
    });
  }
  return failure;
}

/// For a mesh whose triangles are all sound, unless it has a `trouble`.
inline void finish_proof(Surface& surface) {
  if (!surface.trouble) {
    surface.trouble = unproven_shell(surface, surface.errors);
  }
  surface.status = surface.trouble ? MeshStatus::rough : MeshStatus::certified;
}

}  // namespace sinew::detail
