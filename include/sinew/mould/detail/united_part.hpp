#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "sinew/geometry/detail/shell_union.hpp"

namespace sinew::detail::mould {

/// A part as the union of its bodies.
struct UnitedPart {
  Mesh whole;      ///< Closed shells, which may overlap.
  Mesh skin;       ///< What is not buried in another body. It may have cracks.
  Indices bodies;  ///< For each triangle of the skin.
  double noise = 0;
  double moved = 0;  ///< The furthest that a vertex was moved to close a joint.

  UnitedPart(Mesh part, double tolerance)
      : whole(std::move(part)), noise(touching_distance(bounds_of_triangles(whole))) {
    DisjointSets sets = vertex_components(whole);
    Indices of_vertex(whole.vertices.size());
    for (std::size_t k = 0; k < of_vertex.size(); ++k) {
      of_vertex[k] = sets.find(k);
    }
    if (std::ranges::max(of_vertex) > 0) {
      close_joints(of_vertex, tolerance);
    }
    std::optional<ShellUnion::Result> united = ShellUnion::of(whole, noise);
    skin = united ? std::move(united->mesh) : Mesh(whole);
    for (std::size_t k = 0; k < skin.triangles.size(); ++k) {
      bodies.push_back(of_vertex[whole.triangles[united ? united->parents[k] : k][0]]);
    }
  }

 private:
  /// Finds the nearest point of another body.
  struct JointSearch {
    const Mesh* mesh;
    const Indices* bodies;
    std::size_t own;
    Ball reach;
    MeshFoot foot{};

    [[nodiscard]] const Ball& ball() const { return reach; }
    static bool admits(const NormalCone& /*cone*/) { return true; }

    void visit(const Facet& facet) {
      if ((*bodies)[mesh->triangles[facet.number][0]] == own) {
        return;
      }
      if (const Vector3 point = facet.nearest(reach.centre); reach.contains(point)) {
        reach.radius = (point - reach.centre).norm();
        foot = {point, facet.normal, facet.number, reach.radius};
      }
    }
  };

  /// Curved bodies that touch are meshed apart, which leaves slits between them. So a vertex that is
  /// just outside another body is sunk into it.
  void close_joints(const Indices& of_vertex, double tolerance) {
    const TriangleTree tree(whole);
    for (std::size_t k = 0; k < of_vertex.size(); ++k) {
      Vector3& vertex = whole.vertices[k];
      JointSearch search{&whole, &of_vertex, of_vertex[k], {vertex, tolerance / 2}};
      tree.search(search);
      const MeshFoot& foot = search.foot;
      const Vector3 way = (foot.position - vertex).normalized();
      if (foot.distance > noise && foot.distance < infinity && way.dot(foot.normal) < 0.5) {
        vertex = foot.position + tolerance / 4 * way;
        moved = std::max(moved, foot.distance + tolerance / 4);
      }
    }
  }
};

}  // namespace sinew::detail::mould
