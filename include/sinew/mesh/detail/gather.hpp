#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/mesh/detail/march.hpp"

namespace sinew::detail {

/// Merges the neighbouring vertices that are nearest to one grid node, wherever that keeps the
/// topology. This leaves under a third of the triangles, and few slivers, without evaluating the
/// field. The result may cross itself. It follows Treece, Prager and Gee's regularised marching
/// tetrahedra.
inline RoughMesh gathered(RoughMesh mesh) {
  HalfEdges links(mesh.vertices.size(), mesh.faces);
  mesh.faces = std::vector<Face>();
  std::vector<Ball>& means = mesh.vertices;
  std::vector<float> counts(means.size(), 1);
  for (Index vertex = 0; vertex < links.vertex_count(); ++vertex) {
    static_cast<void>(links.all_around(vertex, [&](Index h) {
      const Index kept = links.head(h);
      if (kept < vertex || mesh.nodes[kept] != mesh.nodes[vertex] || !links.can_collapse(h)) {
        return true;
      }
      counts[kept] += counts[vertex];
      means[kept].centre +=
          counts[vertex] / counts[kept] * (means[vertex].centre - means[kept].centre);
      means[kept].radius = std::max(means[kept].radius, means[vertex].radius);
      links.collapse(h);
      return false;
    }));
  }
  RoughMesh result;
  for (Index vertex = 0; vertex < links.vertex_count(); ++vertex) {
    if (links.has_vertex(vertex)) {
      result.vertices.push_back(means[vertex]);
    }
  }
  result.faces = links.compact_faces();
  return result;
}

}  // namespace sinew::detail
