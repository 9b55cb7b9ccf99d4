#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/mesh/detail/mesh_editor.hpp"

namespace sinew::detail {

/// An edge to split, and where its middle is expected on the surface.
struct Cut {
  Index origin = 0;
  Index head = 0;
  Ball middle;
};

/// The least reach of a site at which the triangles with an edge this long can be proven.
inline double reach_for(double longest_edge) {
  return 0.8 * longest_edge;
}

inline Index longest_side(const MeshEditor& mesh, Index face) {
  return std::max({3 * face, 3 * face + 1, 3 * face + 2}, [&](Index a, Index b) {
    return mesh.squared_length(a) < mesh.squared_length(b);
  });
}

/// The middle is that of the cubic which the ends' normals give.
inline Cut cut_at(const MeshEditor& mesh, Index h) {
  const HalfEdges& links = mesh.links();
  const Site& a = mesh.site(links.origin(h));
  const Site& b = mesh.site(links.head(h));
  const double sag = (b.normal - a.normal).dot(b.position - a.position) / 8;
  const Vector3 middle = (a.position + b.position + sag * (a.normal + b.normal)) / 2;
  const Vector3& across = mesh.position(links.apex(links.twin(h)));
  const double longest = std::max(1.7 * (middle - a.position).norm(), (middle - across).norm());
  return {links.origin(h), links.head(h), {middle, reach_for(longest)}};
}

/// The longest side of each face, if `is_wanted` holds for that half-edge. No edge comes twice.
template <std::predicate<Index> Test>
std::vector<Cut> choose_cuts(const MeshEditor& mesh, const ExecutorView& executor,
                             const Test& is_wanted) {
  constexpr std::size_t chunk = 1024;
  const HalfEdges& links = mesh.links();
  std::vector<std::vector<Cut>> parts((links.face_count() + chunk - 1) / chunk);
  executor.for_chunks(links.face_count(), chunk, [&](std::size_t begin, std::size_t end) {
    for (auto face = static_cast<Index>(begin); face < end; ++face) {
      const Index h = links.has_face(face) ? longest_side(mesh, face) : no_index;
      if (h == no_index || !is_wanted(h)) {
        continue;
      }
      const Index twin = links.twin(h);
      if (h < twin || longest_side(mesh, twin / 3) != twin || !is_wanted(twin)) {
        parts[begin / chunk].push_back(cut_at(mesh, h));
      }
    }
  });
  std::vector<Cut> cuts;
  for (const std::vector<Cut>& part : parts) {
    cuts.insert(cuts.end(), part.begin(), part.end());
  }
  return cuts;
}

}  // namespace sinew::detail
