#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numbers>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/bisect.hpp"
#include "sinew/geometry/detail/shell_union.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/thickness/detail/facet_contact.hpp"
#include "sinew/thickness/mesh_boundary.hpp"

namespace sinew {

struct MeshBoundary::Data {
  /// What the triangles at a vertex have in common, and the one with the most room.
  struct Fan {
    Vector3 normal_sum = Vector3::Zero();
    double count = 0;
    Ball incircle{Vector3::Zero(), -1};
    std::size_t triangle = 0;
    double inset = 0;  ///< On a sharp edge, the share of the way to the incircle's centre.
  };

  [[nodiscard]] BoundaryPoint point_on(std::size_t triangle, const Vector3& position) const {
    const detail::Facet facet = detail::facet_of(mesh, triangle);
    Vector3 normal = Vector3::Zero();
    for (std::size_t k = 0; k < 3 && smooth; ++k) {
      const double share =
          facet.side((k + 1) % 3).cross(position - facet.corners[(k + 1) % 3]).dot(facet.normal);
      normal += share * smooth->normals[smooth->triangles[triangle][k]];
    }
    return {position, normal.dot(facet.normal) > 0 ? normal.normalized() : facet.normal,
            face_of(triangle)};
  }

  [[nodiscard]] std::size_t face_of(std::size_t triangle) const {
    return parents.empty() ? triangle : parents[triangle];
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
    for (const detail::FaceSide& side : detail::open_sides(fine.mesh)) {
      fans[side.from].inset = 0.1;
    }
    BoundaryMesh result{std::move(fine.mesh), {}};
    for (std::size_t k = 0; k < fans.size(); ++k) {
      const Fan& fan = fans[k];
      const Vector3& vertex = result.mesh.vertices[k];
      const double share =
          smooth || fan.normal_sum.norm() > (1 - 1e-11) * fan.count ? fan.inset : 1;
      const Vector3 step =
          fan.incircle.radius > 0 ? Vector3(fan.incircle.centre - vertex) : Vector3(0, 0, 0);
      result.points.push_back(point_on(fine.parents[fan.triangle], vertex + share * step));
      result.mesh.normals.push_back(fan.normal_sum.normalized());
    }
    return result;
  }

  Mesh mesh;
  detail::Indices parents;     ///< Of its triangles, if it is the union of the given shells.
  std::optional<Mesh> smooth;  ///< With normals, if there is a crease.
  std::vector<double> bulges;
  detail::TriangleTree tree;
  Box bounds;
  double tolerance = 0;
  double cosine = infinity;
};

SINEW_INLINE MeshBoundary::MeshBoundary(Mesh mesh, const MeshBoundaryOptions& options) {
  detail::require_well_formed(mesh);
  Data data;
  data.mesh = std::move(mesh);
  data.bounds = detail::bounds_of_triangles(data.mesh);
  if (auto united =
          data.mesh.triangles.empty()
              ? std::nullopt
              : detail::ShellUnion::of(data.mesh, detail::touching_distance(data.bounds))) {
    data.mesh = std::move(united->mesh);
    data.parents = std::move(united->parents);
  }
  data.tree = detail::TriangleTree(data.mesh);
  if (data.tree.empty()) {
    throw InputError("the mesh has no triangle with an area; expected the surface of a solid");
  }
  if (!Range{0, 60}.contains(options.crease)) {
    throw InputError("the crease is " + detail::to_text(options.crease) +
                     "; expected 0 to 60 degrees");
  }
  data.tolerance = 1e-9 * data.bounds.diagonal().norm() + 1e-14 * data.bounds.center().norm();
  if (options.crease > 0) {
    data.cosine = std::cos(options.crease * std::numbers::pi / 180);
    data.smooth = detail::with_normals(data.mesh);
    data.bulges = detail::bulges_of(*data.smooth);
  }
  data_ = std::make_shared<const Data>(std::move(data));
}

SINEW_INLINE BoundaryPoint MeshBoundary::nearest(const Vector3& point) const {
  const detail::MeshFoot foot = data_->tree.nearest(point);
  if (!(foot.distance < infinity)) {
    throw InputError("the point is at no finite distance; expected finite coordinates");
  }
  return data_->point_on(foot.triangle, foot.position);
}

SINEW_INLINE MaximalSphere MeshBoundary::sphere_at(const BoundaryPoint& first) const {
  detail::SphereSearch search({first.position - data_->tolerance * first.normal, -first.normal},
                              data_->bounds.diagonal().norm(), data_->cosine, data_->bulges);
  data_->tree.search(search);
  if (!search.touched) {
    return {first.position, infinity, first, first};
  }
  const detail::Facet& facet = *search.touched;
  if ((facet.nearest(first.position) - first.position).norm() <= data_->tolerance) {
    return {first.position, 0, first, {first.position, facet.normal, data_->face_of(facet.number)}};
  }
  const detail::BallFamily tangent{first.position, -first.normal};
  const detail::FacetContact exact = detail::facet_contact(tangent, facet);
  return {tangent.with_radius(exact.radius).centre,
          exact.radius,
          first,
          {exact.position, facet.normal, data_->face_of(facet.number)}};
}

SINEW_INLINE BoundaryMesh MeshBoundary::triangulate(double spacing) const {
  detail::Bisection fine(data_->mesh, spacing);
  std::vector<Vector3> normals;
  normals.reserve(fine.parents.size());
  for (const std::size_t parent : fine.parents) {
    normals.push_back(detail::facet_of(data_->mesh, parent).normal);
  }
  detail::split_fans(fine.mesh, [&](std::size_t a, std::size_t b) {
    return normals[a].dot(normals[b]) > detail::smooth_cosine;
  });
  detail::drop_unused_vertices(fine.mesh);
  return data_->measuring_points(std::move(fine), normals);
}

SINEW_INLINE std::vector<BoundaryFacets> MeshBoundary::facets(double /*spacing*/) const {
  const double seams = data_->parents.empty() ? 0 : detail::touching_distance(data_->bounds);
  return {{data_->mesh, data_->parents, {}, data_->tolerance + seams}};
}

SINEW_INLINE Box MeshBoundary::bounds() const {
  return data_->bounds;
}

}  // namespace sinew
