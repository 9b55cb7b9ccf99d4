#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "sinew/geometry/detail/bisect.hpp"
#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/geometry/detail/sides.hpp"

namespace sinew::detail::fit {

/// A closed mesh with its steps smoothed away, as those of voxels, by Taubin's steps, which do not
/// shrink it; and the furthest that a vertex moved, which is at most `reach`.
inline std::pair<Mesh, double> without_steps(const Mesh& steps, double reach) {
  Mesh mesh = Bisection(steps, 3 * reach).mesh;
  drop_unused_vertices(mesh);
  const HalfEdges edges(mesh.vertices.size(), mesh.triangles);
  const Path start = mesh.vertices;
  double furthest = 0;
  for (int step = 0; step < 200; ++step) {
    const Path old = mesh.vertices;
    furthest = 0;
    for (Index vertex = 0; vertex < old.size(); ++vertex) {
      Vector3 sum = Vector3::Zero();
      double count = 0;
      edges.for_each_around(vertex, [&](Index h) {
        sum += old[edges.head(h)] - old[vertex];
        ++count;
      });
      Vector3 move = old[vertex] + (step % 2 == 0 ? 0.6 : -0.605) * sum / count - start[vertex];
      move *= std::min(1.0, reach / move.norm());
      mesh.vertices[vertex] = start[vertex] + move;
      furthest = std::max(furthest, move.norm());
    }
  }
  return {std::move(mesh), furthest};
}

}  // namespace sinew::detail::fit
