#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/geometry/detail/triangle_tree.hpp"

namespace sinew::detail::fit {

/// The closed, manifold mesh that is fitted.
struct Target {
  Mesh mesh;                  ///< With normals.
  std::vector<double> areas;  ///< A third of the triangles' at each vertex.
  HalfEdges edges;
  TriangleTree tree;

  explicit Target(Mesh given)
      : mesh(std::move(given)),
        areas(vertex_areas(mesh)),
        edges(mesh.vertices.size(), mesh.triangles),
        tree(mesh) {
    mesh.normals = vertex_normals(mesh);
  }

  /// Prefers the facets that face along `normal`, so that a point in a thin wall keeps to its side.
  [[nodiscard]] MeshFoot foot(const Vector3& point, const Vector3& normal) const {
    const MeshFoot facing = tree.nearest(point, &normal);
    return facing.distance < infinity ? facing : tree.nearest(point);
  }
};

}  // namespace sinew::detail::fit
