#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/spline/detail/quad/facets.hpp"

namespace sinew::detail::quad {

/// The face that the two at a vertex of valence 2 would make.
inline std::vector<Index> joined_face(const Facets& facets, const std::vector<Index>& fan) {
  std::vector<Index> joined;
  for (const Index spoke : fan) {
    for (Index h = facets.next(spoke); h != facets.previous(spoke); h = facets.next(h)) {
      joined.push_back(facets.origin(h));
    }
  }
  return joined;
}

/// Joins the two faces at each internal vertex of valence 2, unless that would repeat a corner.
/// Returns how many vertices that left unused.
inline std::size_t dissolve_doublets(PolygonMesh& mesh) {
  std::size_t count = 0;
  for (std::size_t before = no_position; std::exchange(before, count) != count;) {
    const Facets facets(mesh);
    std::vector<bool> is_changed(mesh.faces.size());
    for (Index vertex = 0; vertex < mesh.vertices.size(); ++vertex) {
      if (!facets.is_internal(vertex) || facets.valence(vertex) != 2) {
        continue;
      }
      const std::vector<Index> fan = facets.fan(vertex);
      const Index kept = facets.face(fan[0]);
      const Index gone = facets.face(fan[1]);
      std::vector<Index> joined = joined_face(facets, fan);
      const auto repeats = [&](Index corner) { return std::ranges::count(joined, corner) > 1; };
      if (!is_changed[kept] && !is_changed[gone] && std::ranges::none_of(joined, repeats)) {
        is_changed[kept] = is_changed[gone] = true;
        mesh.faces[kept] = std::move(joined);
        mesh.faces[gone].clear();
        ++count;
      }
    }
    std::erase_if(mesh.faces, [](const std::vector<Index>& face) { return face.size() < 3; });
  }
  return count;
}

}  // namespace sinew::detail::quad
