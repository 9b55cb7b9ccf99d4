#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/sides.hpp"

namespace sinew::detail::mending {

/// Orders the faces at an edge so that each wedge of solid lies between one and the next, from the
/// first on. Returns false if they do not bound such wedges.
inline bool order_by_wedges(const Mesh& mesh, std::vector<FaceSide>& sides) {
  const FaceSide first = sides.front();
  const Vector3 axis = (mesh.vertices[first.to] - mesh.vertices[first.from]).normalized();
  const Vector3 inward = -facet_of(mesh, first.face).normal;
  // Each face is turned a little into its solid, which parts those that lie back to back.
  const auto angle = [&](const FaceSide& side) {
    const bool opens = side.from == first.from;
    const Vector3 own = (opens ? -1 : 1) * facet_of(mesh, side.face).normal;
    const double turn =
        std::atan2(own.dot(inward.cross(axis)), own.dot(inward)) + (opens ? 1e-4 : -1e-4);
    return side.face == first.face ? 0
                                   : std::fmod(turn + 2 * std::numbers::pi, 2 * std::numbers::pi);
  };
  std::ranges::stable_sort(sides, {}, angle);
  for (std::size_t k = 0; k < sides.size(); ++k) {
    if ((sides[k].from == first.from) != (k % 2 == 0)) {
      return false;
    }
  }
  return sides.size() % 2 == 0;
}

/// Gives bodies that share edges vertices of their own. Returns at how many edges; 0 if some such
/// edge has faces that bound no bodies, and the mesh is then as it was.
inline std::size_t part_bodies(Mesh& mesh) {
  std::vector<FaceSide> pairs;
  std::size_t shared = 0;
  bool is_possible = true;
  for_each_edge_of(mesh.triangles, [&](SidesOfEdge sides) {
    if (sides.size() > 2) {
      std::vector<FaceSide> ordered(sides.begin(), sides.end());
      is_possible = is_possible && order_by_wedges(mesh, ordered);
      pairs.insert(pairs.end(), ordered.begin(), ordered.end());
      ++shared;
    }
  });
  if (shared == 0 || !is_possible) {
    return 0;
  }
  split_fans(
      mesh, [](std::size_t, std::size_t) { return true; }, pairs);
  return shared;
}

}  // namespace sinew::detail::mending
