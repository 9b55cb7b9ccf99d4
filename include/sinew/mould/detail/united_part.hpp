#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>

#include "sinew/geometry/detail/shell_union.hpp"

namespace sinew::detail::mould {

/// A part as the union of its bodies.
struct UnitedPart {
  Mesh whole;      ///< As it was given.
  Mesh skin;       ///< What is not buried in another body. It may have cracks.
  Indices bodies;  ///< For each triangle of the skin.
  double noise = 0;

  explicit UnitedPart(Mesh part)
      : whole(std::move(part)), noise(touching_distance(bounds_of_triangles(whole))) {
    DisjointSets sets = vertex_components(whole);
    std::optional<ShellUnion::Result> united = ShellUnion::of(whole, noise);
    skin = united ? std::move(united->mesh) : Mesh(whole);
    for (std::size_t k = 0; k < skin.triangles.size(); ++k) {
      bodies.push_back(sets.find(whole.triangles[united ? united->parents[k] : k][0]));
    }
  }
};

/// Finds the nearest point of another body.
struct JointSearch {
  const Indices* bodies;  ///< For each triangle.
  std::size_t own;
  Ball reach;
  MeshFoot foot{};

  [[nodiscard]] const Ball& ball() const { return reach; }
  static bool admits(const NormalCone& /*cone*/) { return true; }

  void visit(const Facet& facet) {
    if ((*bodies)[facet.number] == own) {
      return;
    }
    if (const Vector3 point = facet.nearest(reach.centre); reach.contains(point)) {
      reach.radius = (point - reach.centre).norm();
      foot = {point, facet.normal, facet.number, reach.radius};
    }
  }
};

/// Curved bodies that touch are meshed apart, which leaves slits between them. So this sinks each
/// vertex that is just outside another body into it. Returns the furthest move.
inline double close_joints(Mesh& part, double noise, double tolerance) {
  DisjointSets sets = vertex_components(part);
  Indices bodies(part.triangles.size());
  std::ranges::transform(part.triangles, bodies.begin(),
                         [&](const Face& t) { return sets.find(t[0]); });
  if (std::ranges::max(bodies) == 0) {
    return 0;
  }
  const TriangleTree tree(part);
  double furthest = 0;
  for (std::size_t k = 0; k < part.vertices.size(); ++k) {
    Vector3& vertex = part.vertices[k];
    JointSearch search{&bodies, sets.find(k), {vertex, tolerance / 2}};
    tree.search(search);
    const MeshFoot& foot = search.foot;
    const Vector3 way = (foot.position - vertex).normalized();
    if (foot.distance > noise && foot.distance < infinity && way.dot(foot.normal) < 0.5) {
      vertex = foot.position + tolerance / 4 * way;
      furthest = std::max(furthest, foot.distance + tolerance / 4);
    }
  }
  return furthest;
}

}  // namespace sinew::detail::mould
