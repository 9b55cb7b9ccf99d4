#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/bisect.hpp"
#include "sinew/mesh/detail/shells.hpp"
#include "sinew/thickness/boundary.hpp"
#include "sinew/thickness/detail/facet_contact.hpp"

namespace sinew {

struct MeshBoundaryOptions {
  /// Facets whose normals are within this many degrees of the first contact's count as the same
  /// smooth surface, and do not stop a sphere; and normals are interpolated. A sphere may then
  /// stand out of the mesh by about 1 - cos(crease) of its radius. With 0, spheres are exact, and
  /// vanish on every convex edge.
  double crease = 0;
};

/// The Boundary of a closed, outward triangle mesh, of which it keeps a copy. Its faces are the
/// triangles.
class MeshBoundary {
 public:
  /// Throws InputError for a malformed or flat mesh, or a crease outside 0 to 60 degrees. It does
  /// not check that the mesh is closed; `mend_solid` does.
  explicit MeshBoundary(Mesh mesh, const MeshBoundaryOptions& options = {})
      : mesh_(std::move(mesh)) {
    detail::require_well_formed(mesh_);
    tree_ = detail::TriangleTree(mesh_);
    if (tree_.empty()) {
      throw InputError("the mesh has no triangle with an area; expected the surface of a solid");
    }
    if (!Range{0, 60}.contains(options.crease)) {
      throw InputError("the crease is " + detail::to_text(options.crease) +
                       "; expected 0 to 60 degrees");
    }
    bounds_ = detail::bounds_of_triangles(mesh_);
    tolerance_ = 1e-9 * bounds_.diagonal().norm() + 1e-14 * bounds_.center().norm();
    if (options.crease > 0) {
      cosine_ = std::cos(options.crease * std::numbers::pi / 180);
      smooth_ = detail::with_normals(mesh_);
      bulges_ = detail::bulges_of(*smooth_);
    }
  }

  [[nodiscard]] BoundaryPoint nearest(const Vector3& point) const {
    const detail::MeshFoot foot = tree_.nearest(point);
    if (!(foot.distance < infinity)) {
      throw InputError("the point is at no finite distance; expected finite coordinates");
    }
    return point_on(foot.triangle, foot.position);
  }

  /// The second contact is chosen with balls that start a rounding error below the surface, so
  /// that neighbours in the same plane do not count.
  [[nodiscard]] MaximalSphere sphere_at(const BoundaryPoint& first) const {
    detail::SphereSearch search({first.position - tolerance_ * first.normal, -first.normal},
                                bounds_.diagonal().norm(), cosine_, bulges_);
    tree_.search(search);
    if (!search.touched) {
      return {first.position, infinity, first, first};
    }
    const detail::Facet& facet = *search.touched;
    if ((facet.nearest(first.position) - first.position).norm() <= tolerance_) {
      return {first.position, 0, first, {first.position, facet.normal, facet.number}};
    }
    const detail::BallFamily tangent{first.position, -first.normal};
    const detail::FacetContact exact = detail::facet_contact(tangent, facet);
    return {tangent.with_radius(exact.radius).centre,
            exact.radius,
            first,
            {exact.position, facet.normal, facet.number}};
  }

  /// Each side of a sharp edge has vertices of its own.
  [[nodiscard]] BoundaryMesh triangulate(double spacing) const {
    detail::Bisection fine(mesh_, spacing);
    std::vector<Vector3> normals;
    normals.reserve(fine.parents.size());
    for (const std::size_t parent : fine.parents) {
      normals.push_back(detail::facet_of(mesh_, parent).normal);
    }
    detail::split_fans(fine.mesh, [&](std::size_t a, std::size_t b) {
      return normals[a].dot(normals[b]) > detail::smooth_cosine;
    });
    detail::drop_unused_vertices(fine.mesh);
    return measuring_points(std::move(fine), normals);
  }

  [[nodiscard]] Box bounds() const { return bounds_; }

 private:
  /// What the triangles at a vertex have in common, and the one with the most room.
  struct Fan {
    Vector3 normal_sum = Vector3::Zero();
    double count = 0;
    Ball incircle{Vector3::Zero(), -1};
    std::size_t triangle = 0;
    double inset = 0;  ///< On a sharp edge, the share of the way to the incircle's centre.
  };

  [[nodiscard]] BoundaryPoint point_on(std::size_t triangle, const Vector3& position) const {
    const detail::Facet facet = detail::facet_of(mesh_, triangle);
    Vector3 normal = Vector3::Zero();
    for (std::size_t k = 0; k < 3 && smooth_; ++k) {
      const double share =
          facet.side((k + 1) % 3).cross(position - facet.corners[(k + 1) % 3]).dot(facet.normal);
      normal += share * smooth_->normals[smooth_->triangles[triangle][k]];
    }
    return {position, normal.dot(facet.normal) > 0 ? normal.normalized() : facet.normal, triangle};
  }

  /// Exactly, a vertex at which the mesh bends has no normal. It is measured within a triangle.
  [[nodiscard]] BoundaryMesh measuring_points(detail::Bisection fine,
                                              const std::vector<Vector3>& normals) const {
    std::vector<Fan> fans(fine.mesh.vertices.size());
    for (std::size_t k = 0; k < normals.size(); ++k) {
      const Ball incircle = detail::facet_of(fine.mesh, k).incircle();
      for (const std::uint32_t vertex : fine.mesh.triangles[k]) {
        Fan& fan = fans[vertex];
        fan.normal_sum += normals[k];
        fan.count += 1;
        if (incircle.radius > fan.incircle.radius) {
          fan.incircle = incircle;
          fan.triangle = k;
        }
      }
    }
    for (const detail::TriangleSide& side : detail::open_sides(fine.mesh)) {
      fans[side.from].inset = 0.1;
    }
    BoundaryMesh result{std::move(fine.mesh), {}};
    for (std::size_t k = 0; k < fans.size(); ++k) {
      const Fan& fan = fans[k];
      const Vector3& vertex = result.mesh.vertices[k];
      const double share =
          smooth_ || fan.normal_sum.norm() > (1 - 1e-11) * fan.count ? fan.inset : 1;
      const Vector3 step =
          fan.incircle.radius > 0 ? Vector3(fan.incircle.centre - vertex) : Vector3(0, 0, 0);
      result.points.push_back(point_on(fine.parents[fan.triangle], vertex + share * step));
      result.mesh.normals.push_back(fan.normal_sum.normalized());
    }
    return result;
  }

  Mesh mesh_;
  std::optional<Mesh> smooth_;  ///< With normals, if there is a crease.
  std::vector<double> bulges_;
  detail::TriangleTree tree_;
  Box bounds_;
  double tolerance_ = 0;
  double cosine_ = infinity;
};

static_assert(Boundary<MeshBoundary>);

}  // namespace sinew
