#pragma once

#include <cstddef>
#include <vector>

#include "sinew/core/disjoint_sets.hpp"
#include "sinew/mesh/half_edges.hpp"
#include "sinew/mesh/march.hpp"

namespace sinew::detail {

/// Closed paths that generate the loops of a closed mesh, two for each handle. They come from the
/// edges that are in neither a spanning tree of the vertices nor one of the faces.
inline std::vector<Path> handle_loops(const RoughMesh& mesh) {
  const HalfEdges links(mesh.vertices.size(), mesh.faces);
  std::vector<Index> parents(mesh.vertices.size(), no_index);
  std::vector<Index> queue;
  for (Index root = 0; root < parents.size(); ++root) {
    if (parents[root] != no_index) {
      continue;
    }
    parents[root] = root;
    queue.assign(1, root);
    for (std::size_t next = 0; next < queue.size(); ++next) {
      links.for_each_around(queue[next], [&](Index h) {
        if (parents[links.head(h)] == no_index) {
          parents[links.head(h)] = links.origin(h);
          queue.push_back(links.head(h));
        }
      });
    }
  }
  const auto way_to_root = [&](Index vertex) {
    std::vector<Index> way = {vertex};
    while (parents[way.back()] != way.back()) {
      way.push_back(parents[way.back()]);
    }
    return way;
  };

  std::vector<Path> loops;
  DisjointSets faces(mesh.faces.size());
  for (Index h = 0; h < 3 * links.face_count(); ++h) {
    const Index a = links.origin(h);
    const Index b = links.head(h);
    if (a > b || parents[a] == b || parents[b] == a || faces.unite(h / 3, links.twin(h) / 3)) {
      continue;
    }
    std::vector<Index> up = way_to_root(a);
    std::vector<Index> down = way_to_root(b);
    while (up.size() > 1 && down.size() > 1 && up[up.size() - 2] == down[down.size() - 2]) {
      up.pop_back();
      down.pop_back();
    }
    up.insert(up.end(), down.rbegin() + 1, down.rend());
    up.push_back(a);
    Path& loop = loops.emplace_back();
    for (const Index vertex : up) {
      loop.push_back(mesh.vertices[vertex].centre);
    }
  }
  return loops;
}

}  // namespace sinew::detail
