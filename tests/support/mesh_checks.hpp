#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/mesh/mesh.hpp"

// Checks of a mesh by brute force. The mesher proves these properties by other means.

namespace support {

using Corners = std::array<sinew::Vector3, 3>;

inline Corners corners_of(const sinew::Mesh& mesh, std::size_t face) {
  const auto [a, b, c] = mesh.triangles[face];
  return {mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]};
}

/// Around one vertex: for each triangle, its next corner and the one after that.
using Fan = std::map<std::uint32_t, std::uint32_t>;

inline bool is_one_ring(const Fan& fan) {
  auto spoke = fan.begin();
  for (std::size_t steps = 1; spoke != fan.end() && steps <= fan.size(); ++steps) {
    spoke = fan.find(spoke->second);
    if (spoke == fan.begin()) {
      return steps == fan.size() && steps >= 3;
    }
  }
  return false;
}

/// Whether the triangles at every vertex form one closed fan, all turning the same way.
inline bool is_closed_manifold(const sinew::Mesh& mesh) {
  std::vector<Fan> fans(mesh.vertices.size());
  for (const auto& [a, b, c] : mesh.triangles) {
    if (!fans[a].emplace(b, c).second || !fans[b].emplace(c, a).second ||
        !fans[c].emplace(a, b).second) {
      return false;
    }
  }
  return !fans.empty() && std::all_of(fans.begin(), fans.end(), is_one_ring);
}

/// The side of the plane abc on which d lies, or 0 if rounding could decide it.
inline int side_of(const sinew::Vector3& a, const sinew::Vector3& b, const sinew::Vector3& c,
                   const sinew::Vector3& d) {
  const double volume = (b - a).cross(c - a).dot(d - a);
  if (std::abs(volume) <= 1e-14 * (b - a).norm() * (c - a).norm() * (d - a).norm()) {
    return 0;
  }
  return volume > 0 ? 1 : -1;
}

/// Whether a side of one triangle passes through the inside of another. Touching does not count.
inline bool stabs(const Corners& blade, const Corners& target) {
  const auto& [a, b, c] = target;
  for (std::size_t k = 0; k < 3; ++k) {
    const sinew::Vector3& p = blade[k];
    const sinew::Vector3& q = blade[(k + 1) % 3];
    if (side_of(a, b, c, p) * side_of(a, b, c, q) < 0 &&
        std::abs(side_of(p, q, a, b) + side_of(p, q, b, c) + side_of(p, q, c, a)) == 3) {
      return true;
    }
  }
  return false;
}

inline bool crosses_itself(const sinew::Mesh& mesh) {
  std::vector<sinew::Box> boxes;
  for (std::size_t face = 0; face < mesh.triangles.size(); ++face) {
    const auto [a, b, c] = corners_of(mesh, face);
    boxes.push_back(sinew::Box(a).extend(b).extend(c));
  }
  const sinew::detail::BoxTree tree(boxes);
  bool crossed = false;
  for (std::size_t face = 0; face < boxes.size(); ++face) {
    tree.for_each_overlap(boxes[face], [&](std::size_t other) {
      crossed = crossed || stabs(corners_of(mesh, face), corners_of(mesh, other));
    });
  }
  return crossed;
}

}  // namespace support
