#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/bisect.hpp"
#include "sinew/geometry/detail/sides.hpp"
#include "sinew/geometry/detail/triangle_tree.hpp"
#include "sinew/thickness/detail/level_descent.hpp"
#include "sinew/thickness/field_boundary.hpp"

namespace sinew {

namespace detail {

/// The paper's first guess: shrinks a family's ball to the corners of the facets.
struct CornerSearch {
  BallFamily family;
  Ball reached;

  [[nodiscard]] const Ball& ball() const { return reached; }
  static bool admits(const NormalCone& /*cone*/) { return true; }

  void visit(const Facet& facet) {
    for (const Vector3& corner : facet.corners) {
      if (reached.contains(corner)) {
        reached = family.with_radius(std::min(reached.radius, family.radius_through(corner)));
      }
    }
  }
};

/// Of the facets that may reach a ball, given their errors, the nearest in each of 24 directions.
struct SectorSearch {
  struct Start {
    double distance = infinity;
    Vector3 position = Vector3::Zero();
    const Facet* facet = nullptr;
  };

  Ball reached;
  const Surface* surface = nullptr;
  std::array<Start, 24> starts{};

  [[nodiscard]] Ball ball() const { return {reached.centre, reached.radius + surface->error}; }
  static bool admits(const NormalCone& /*cone*/) { return true; }

  [[nodiscard]] bool may_reach(const Facet& facet, const Ball& own) const {
    const double error = surface->errors.empty() ? surface->error : surface->errors[facet.number];
    return Ball{own.centre, own.radius + error}.contains(facet.nearest(own.centre));
  }

  void visit(const Facet& facet) {
    for (const Vector3& corner : facet.corners) {
      const Vector3 offset = corner - reached.centre;
      Eigen::Index axis = 0;
      offset.cwiseAbs().maxCoeff(&axis);
      const int octant =
          (offset.x() > 0 ? 4 : 0) + (offset.y() > 0 ? 2 : 0) + (offset.z() > 0 ? 1 : 0);
      Start& start = starts[static_cast<std::size_t>(8 * axis + octant)];
      if (offset.norm() < start.distance && may_reach(facet, reached)) {
        start = {offset.norm(), corner, &facet};
      }
    }
  }
};

}  // namespace detail

struct FieldBoundary::Data {
  [[nodiscard]] detail::LevelPoint on_surface(const Vector3& point) const {
    if (const std::optional<detail::LevelPoint> at = detail::level_point(field, threshold, point)) {
      return *at;
    }
    throw InputError("the field has no regular surface near " + detail::to_text(point) +
                     "; expected a finer mesh of this field, at this threshold");
  }

  /// For a facet without a proven error: how far the surface is from its corners, the middles of
  /// its sides or its centroid, and a little more.
  [[nodiscard]] double sag_of(const detail::Facet& facet) const {
    const auto distance = [&](const Vector3& point) {
      const std::optional<detail::LevelPoint> at = detail::level_point(field, threshold, point);
      return at ? (at->point - point).norm() : facet.side_lengths().maxCoeff();
    };
    double sag = distance(facet.centroid());
    for (std::size_t k = 0; k < 3; ++k) {
      sag = std::max(
          {sag, distance(facet.corners[k]), distance(facet.corners[k] + facet.side(k) / 2)});
    }
    return 1.2 * sag;
  }

  /// Where the smallest ball of a family below `limit` touches, if one does.
  [[nodiscard]] std::optional<BoundaryPoint> contact(const detail::BallFamily& family,
                                                     double limit) const {
    // A vertex may be off the surface, so it only bounds the radius if it is further in than that.
    detail::CornerSearch corners{
        {family.anchor + surface.error * family.direction, family.direction}, {}};
    corners.reached = corners.family.with_radius(std::max(0.0, limit - surface.error));
    tree.search(corners);
    detail::SectorSearch sectors{family.with_radius(corners.reached.radius + surface.error),
                                 &surface};
    tree.search(sectors);
    std::ranges::sort(sectors.starts, {}, &detail::SectorSearch::Start::distance);

    std::optional<BoundaryPoint> best;
    for (const auto& [distance, position, facet] : sectors.starts) {
      if (facet == nullptr || !sectors.may_reach(*facet, family.with_radius(limit))) {
        continue;
      }
      const detail::LevelPoint at =
          detail::descend_level(field, threshold, family, limit, on_surface(position));
      if (const double radius = family.radius_through(at.point); radius < limit) {
        limit = radius;
        best = {at.point, at.normal(), facet->number};
      }
    }
    return best;
  }

  AnyField field;
  double threshold;
  Surface surface;
  detail::TriangleTree tree;
  Box bounds;
};

SINEW_INLINE std::shared_ptr<const FieldBoundary::Data> FieldBoundary::prepare(AnyField field,
                                                                               double threshold,
                                                                               Surface surface) {
  detail::require_well_formed(surface);
  detail::TriangleTree tree(surface);
  if (tree.empty()) {
    throw InputError("the surface is empty; expected a mesh of the solid");
  }
  if (surface.errors.size() != surface.triangles.size()) {
    surface.errors.clear();
  }
  const Box box = detail::bounds_of_triangles(surface);
  const Vector3 error = Vector3::Constant(surface.error);
  return std::make_shared<const Data>(Data{std::move(field), threshold, std::move(surface),
                                           std::move(tree),
                                           Box(box.min() - error, box.max() + error)});
}

SINEW_INLINE BoundaryPoint FieldBoundary::nearest(const Vector3& point) const {
  const detail::MeshFoot foot = data_->tree.nearest(point);
  if (!(foot.distance < infinity)) {
    throw InputError("the point is at no finite distance; expected finite coordinates");
  }
  const detail::LevelPoint at = detail::descend_level(data_->field, data_->threshold, {point},
                                                      infinity, data_->on_surface(foot.position));
  return {at.point, at.normal(), foot.triangle};
}

SINEW_INLINE MaximalSphere FieldBoundary::sphere_at(const BoundaryPoint& point) const {
  const detail::LevelPoint at = data_->on_surface(point.position);
  const BoundaryPoint first{at.point, at.normal(), point.face};
  const double limit = 1 / std::max(at.greatest_curvature(), 1 / data_->bounds.diagonal().norm());
  const double tolerance = 1e-10 * data_->field.feature_size() + 4 * at.doubt;
  const detail::BallFamily tangent{first.position, -first.normal};
  const std::optional<BoundaryPoint> second =
      data_->contact({first.position - tolerance * first.normal, -first.normal}, limit - tolerance);
  const double radius =
      std::min(limit, second ? tangent.radius_through(second->position) : infinity);
  return {tangent.with_radius(radius).centre, radius, first, second.value_or(first)};
}

SINEW_INLINE BoundaryMesh FieldBoundary::triangulate(double spacing) const {
  detail::Bisection fine(data_->surface, spacing);
  BoundaryMesh result{std::move(fine.mesh), {}};
  for (Vector3& vertex : result.mesh.vertices) {
    const detail::LevelPoint at = data_->on_surface(vertex);
    vertex = at.point;
    result.mesh.normals.push_back(at.normal());
    result.points.push_back({vertex, at.normal()});
  }
  for (std::size_t k = 0; k < fine.parents.size(); ++k) {
    for (const std::uint32_t vertex : result.mesh.triangles[k]) {
      result.points[vertex].face = fine.parents[k];
    }
  }
  return result;
}

SINEW_INLINE std::vector<BoundaryFacets> FieldBoundary::facets(double /*spacing*/) const {
  const Surface& surface = data_->surface;
  BoundaryFacets facets{surface, {}, surface.errors, 1e-9 * data_->bounds.diagonal().norm()};
  if (facets.errors.size() != surface.triangles.size() || !(surface.error < infinity)) {
    facets.errors.resize(surface.triangles.size());
    for (std::size_t k = 0; k < facets.errors.size(); ++k) {
      facets.errors[k] = data_->sag_of(detail::facet_of(surface, k));
    }
  }
  facets.project = [self = *this](const Vector3& point, std::optional<std::size_t> /*face*/) {
    return self.nearest(point);
  };
  return {std::move(facets)};
}

SINEW_INLINE Box FieldBoundary::bounds() const {
  return data_->bounds;
}

}  // namespace sinew
