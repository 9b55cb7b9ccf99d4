#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/facet.hpp"

namespace sinew::detail {

/// Whether a side of one triangle, with neither end on another, passes through that one's inside.
/// Contacts that rounding could decide do not count.
inline bool pierces(const Mesh& mesh, std::size_t source, std::size_t target) {
  const auto corner = [&](std::size_t triangle, std::size_t k) -> const Vector3& {
    return mesh.vertices[mesh.triangles[triangle][k % 3]];
  };
  const Vector3& a = corner(target, 0);
  const Vector3 u = corner(target, 1) - a;
  const Vector3 normal = u.cross(corner(target, 2) - a);
  const double noise = normal.norm() * (1e-9 * u.norm() + 16 * epsilon * a.norm());
  for (std::size_t k = 0; k < 3; ++k) {
    const Vector3& from = corner(source, k);
    const Vector3& to = corner(source, k + 1);
    const auto [low, high] = std::minmax({normal.dot(from - a), normal.dot(to - a)});
    if (low < -noise && high > noise &&
        pierces(from, to, {a, corner(target, 1), corner(target, 2)}, -epsilon)) {
      return true;
    }
  }
  return false;
}

/// The triangles that cross another, or that face away from the normal at one of their corners.
inline std::vector<std::size_t> crossing_triangles(const Mesh& mesh, const ExecutorView& executor) {
  const std::vector<Box> boxes = facet_boxes(mesh);
  const BoxTree tree(boxes);
  std::vector<std::uint8_t> crosses(boxes.size());
  executor.for_chunks(boxes.size(), 1024, [&](std::size_t begin, std::size_t end) {
    for (std::size_t k = begin; k < end; ++k) {
      const auto [a, b, c] = mesh.triangles[k];
      const Vector3 normal =
          (mesh.vertices[b] - mesh.vertices[a]).cross(mesh.vertices[c] - mesh.vertices[a]);
      bool found = !mesh.normals.empty() &&
                   std::ranges::any_of(mesh.triangles[k], [&](std::uint32_t corner) {
                     return normal.dot(mesh.normals[corner]) <= 0;
                   });
      tree.for_each_overlap(boxes[k], [&](std::size_t other) {
        found = found || (other != k && pierces(mesh, k, other));
      });
      crosses[k] = found ? 1 : 0;
    }
  });
  std::vector<std::size_t> found;
  for (std::size_t k = 0; k < crosses.size(); ++k) {
    found.insert(found.end(), crosses[k], k);
  }
  return found;
}

/// A corner of the first of those.
inline std::optional<Vector3> crossing_place(const Mesh& mesh, const ExecutorView& executor) {
  const std::vector<std::size_t> found = crossing_triangles(mesh, executor);
  return found.empty() ? std::nullopt : std::optional(mesh.vertices[mesh.triangles[found[0]][0]]);
}

}  // namespace sinew::detail
