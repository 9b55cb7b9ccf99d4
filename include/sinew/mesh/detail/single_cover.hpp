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

/// For each shell, a face whose least height is large beside the errors around it.
inline std::vector<std::size_t> roomiest_faces(const Mesh& mesh, std::span<const double> errors) {
  constexpr double ample = 20;
  DisjointSets shells = vertex_components(mesh);
  std::vector<float> around(mesh.vertices.size());
  for (std::size_t face = 0; face < errors.size(); ++face) {
    for (const std::uint32_t corner : mesh.triangles[face]) {
      around[corner] = std::max(around[corner], static_cast<float>(errors[face]));
    }
  }
  std::vector<std::size_t> faces;
  std::vector<double> rooms;
  std::vector<Index> slots(mesh.vertices.size(), no_index);
  for (std::size_t face = 0; face < mesh.triangles.size(); ++face) {
    const auto [a, b, c] = mesh.triangles[face];
    Index& slot = slots[shells.find(a)];
    if (slot == no_index) {
      slot = static_cast<Index>(faces.size());
      faces.push_back(face);
      rooms.push_back(0);
    }
    if (rooms[slot] < ample) {
      const Simplex triangle = triangle_of(mesh, face);
      const double height = area_normal(triangle).norm() / longest_side(triangle);
      const double room = height / std::max({around[a], around[b], around[c]});
      faces[slot] = room > rooms[slot] ? face : faces[slot];
      rooms[slot] = std::max(rooms[slot], room);
    }
  }
  return faces;
}

/// Completes the proof in triangle_test.hpp, by finding on each shell a point that the flow takes
/// to where it takes no other: a centroid from which every other triangle is farther than the sum
/// of the two errors. Returns the faces that are too near to one.
inline std::vector<std::size_t> crowding_faces(const Mesh& mesh, std::span<const double> errors) {
  const std::vector<std::size_t> anchors = roomiest_faces(mesh, errors);
  std::vector<Ball> balls;
  std::vector<Box> boxes;
  for (const std::size_t face : anchors) {
    balls.push_back({centroid(triangle_of(mesh, face)), errors[face]});
    boxes.push_back(balls.back().bounds());
  }
  const BoxTree tree(std::move(boxes));
  std::vector<std::size_t> crowding;
  for (std::size_t face = 0; face < mesh.triangles.size(); ++face) {
    const auto [a, b, c] = mesh.triangles[face];
    const Box bounds = Box(mesh.vertices[a]).extend(mesh.vertices[b]).extend(mesh.vertices[c]);
    tree.for_each_overlap(padded(bounds, errors[face]), [&](std::size_t k) {
      if (face != anchors[k] &&
          distance_to(triangle_of(mesh, face), balls[k].centre) <= errors[face] + balls[k].radius) {
        crowding.insert(crowding.end(), {face, anchors[k]});
      }
    });
  }
  return crowding;
}

/// A place where that test fails, if there is one.
inline std::optional<Vector3> unproven_shell(const Mesh& mesh, std::span<const double> errors) {
  const std::vector<std::size_t> faces = crowding_faces(mesh, errors);
  return faces.empty() ? std::nullopt : std::optional(centroid(triangle_of(mesh, faces.back())));
}

/// For a mesh whose triangles are all sound, unless it has a `trouble`.
inline void finish_proof(Surface& surface, bool is_estimated) {
  if (!surface.trouble) {
    surface.trouble = unproven_shell(surface, surface.errors);
  }
  const MeshStatus proven = surface.trouble ? MeshStatus::rough : MeshStatus::certified;
  surface.status = is_estimated ? MeshStatus::estimated : proven;
}

}  // namespace sinew::detail
