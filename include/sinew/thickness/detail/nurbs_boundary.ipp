#pragma once

#include <cstddef>
#include <memory>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/thickness/detail/nurbs/face_mesh.hpp"
#include "sinew/thickness/detail/nurbs/inscribe.hpp"
#include "sinew/thickness/nurbs_boundary.hpp"

namespace sinew {

struct NurbsBoundary::Data {
  static detail::nurbs::Contact required(
      const std::optional<detail::nurbs::Contact>& nearest_point) {
    if (!nearest_point) {
      throw InputError("the point is at no finite distance; expected finite coordinates");
    }
    return *nearest_point;
  }

  std::vector<detail::nurbs::Body> bodies;
  std::vector<std::size_t> owners;  ///< The body of each face.
  Box bounds;
};

SINEW_INLINE NurbsBoundary::NurbsBoundary(std::vector<NurbsSolid> solids) {
  if (solids.empty()) {
    throw InputError("there is no solid; expected one or more");
  }
  Data data;
  for (NurbsSolid& solid : solids) {
    data.bodies.emplace_back(std::move(solid), data.owners.size());
    data.owners.insert(data.owners.end(), data.bodies.back().faces.size(), data.bodies.size() - 1);
    data.bounds.extend(data.bodies.back().bounds);
  }
  data_ = std::make_shared<const Data>(std::move(data));
}

SINEW_INLINE BoundaryPoint NurbsBoundary::nearest(const Vector3& point) const {
  std::optional<detail::nurbs::Contact> best;
  for (const detail::nurbs::Body& body : data_->bodies) {
    const std::optional<detail::nurbs::Contact> found =
        detail::nurbs::Search::run(body, {point}, best ? best->radius : infinity);
    best = found ? found : best;
  }
  const detail::nurbs::Contact contact = Data::required(best);
  return contact.face->point(contact.face->regular(contact.parameters()));
}

SINEW_INLINE MaximalSphere NurbsBoundary::sphere_at(const BoundaryPoint& point) const {
  if (point.face >= data_->owners.size()) {
    throw InputError("there is no face " + std::to_string(point.face) + "; expected one below " +
                     std::to_string(data_->owners.size()));
  }
  const detail::nurbs::Body& body = data_->bodies[data_->owners[point.face]];
  const detail::nurbs::Face& face = body.faces[point.face - body.faces.front().number];
  std::optional<detail::nurbs::Contact> found =
      detail::nurbs::Search::run(body, {point.position}, body.tolerance, &face);
  found = found ? found : detail::nurbs::Search::run(body, {point.position}, infinity, &face);
  return detail::nurbs::inscribe(body, face, face.regular(Data::required(found).parameters()));
}

SINEW_INLINE BoundaryMesh NurbsBoundary::triangulate(double spacing) const {
  detail::require_positive("the spacing", spacing);
  BoundaryMesh result;
  for (const detail::nurbs::Body& body : data_->bodies) {
    for (const detail::nurbs::Face& face : body.faces) {
      detail::nurbs::add_face_mesh(face, spacing / std::numbers::sqrt2, result);
    }
  }
  return result;
}

SINEW_INLINE std::vector<BoundaryFacets> NurbsBoundary::facets(double spacing) const {
  detail::require_positive("the spacing", spacing);
  std::vector<BoundaryFacets> all;
  for (const detail::nurbs::Body& body : data_->bodies) {
    BoundaryFacets& facets = all.emplace_back();
    BoundaryMesh made;
    for (const detail::nurbs::Face& face : body.faces) {
      detail::nurbs::add_face_mesh(face, spacing / std::numbers::sqrt2, made, &facets.errors);
      facets.faces.resize(facets.errors.size(), face.number);
    }
    facets.mesh = std::move(made.mesh);
    facets.tolerance = body.tolerance;
    facets.project = [keep = data_, &body](const Vector3& point, std::optional<std::size_t> face) {
      const detail::nurbs::Face* const only =
          face ? &body.faces.at(*face - body.faces.front().number) : nullptr;
      std::optional<detail::nurbs::Contact> found;
      // Pieces of other faces never shrink the ball, so it starts small.
      double reach = 1e-3 * body.bounds.diagonal().norm();
      while (!found && reach < infinity) {
        found = detail::nurbs::Search::run(body, {point}, reach, only);
        reach *= 8;
      }
      return Data::required(found).point();
    };
  }
  return all;
}

SINEW_INLINE Box NurbsBoundary::bounds() const {
  return data_->bounds;
}

}  // namespace sinew
