#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/half_edges.hpp"
#include "sinew/mesh/detail/triangle_tree.hpp"

namespace sinew::detail::fit {

/// The nearest facet among those that face the same way as a normal, so that a point inside a thin
/// wall keeps to its own side.
struct FacingSearch {
  Vector3 point;
  Vector3 normal;
  MeshFoot foot{};

  [[nodiscard]] Ball ball() const { return {point, foot.distance}; }
  [[nodiscard]] bool admits(const NormalCone& cone) const { return cone.least_along(-normal) < 0; }

  void visit(const Facet& facet) {
    if (std::abs(facet.height_of(point)) >= foot.distance || facet.normal.dot(normal) <= 0) {
      return;
    }
    const Vector3 position = facet.nearest(point);
    if (const double distance = (position - point).norm(); distance < foot.distance) {
      foot = {position, facet.normal, facet.number, distance};
    }
  }
};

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

  [[nodiscard]] MeshFoot foot(const Vector3& point, const Vector3& normal) const {
    FacingSearch search{point, normal};
    tree.search(search);
    return search.foot.distance < infinity ? search.foot : tree.nearest(point);
  }
};

}  // namespace sinew::detail::fit
