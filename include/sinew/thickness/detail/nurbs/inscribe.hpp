#pragma once

#include <algorithm>
#include <optional>

#include "sinew/thickness/detail/nurbs/search.hpp"

// Faces meet only to within a tolerance ε. The paper ignores points within ε of the first contact,
// but a neighbour that stands ε proud still gives a radius of d² / 2ε at any distance d. So the
// search here is for the ball that pokes out by ε, by starting its family ε below the surface. That
// chooses the second contact; the radius is then taken through it with no allowance.

namespace sinew::detail::nurbs {

/// Faces that meet at less than 1 degree are not a sharp edge.
inline constexpr double sharp_cosine = 0.99985;

/// The paper's exception: the first contact is within the tolerance of a sharp convex edge. Exactly
/// on one, the ball that pokes out by ε does so at most 2ε below the tangent plane.
inline bool is_on_sharp_edge(const BoundaryPoint& first, const BoundaryPoint& second,
                             double tolerance) {
  const double depth = (first.position - second.position).dot(first.normal);
  return depth <= 3 * tolerance && first.normal.dot(second.normal) < sharp_cosine;
}

/// Moves a contact to the minimum of a family without the allowance, unless that is another place.
inline Contact settle(Contact contact, const BallFamily& family) {
  const Vector3 start = contact.position();
  contact.radius = family.radius_through(start);
  const DescentEnd reached =
      Descent::run(*contact.face, *contact.piece, family, contact.radius, contact.at);
  const Contact settled{contact.face, contact.piece, reached.at, reached.radius};
  const bool is_near = (settled.position() - start).norm() < 0.1 * (start - family.anchor).norm();
  return is_near && settled.radius <= contact.radius && settled.is_on_face() ? settled : contact;
}

/// The sphere that curvature limits. In a ball or a round rod it touches the far side as well.
inline MaximalSphere osculating_sphere(const Body& body, const BoundaryPoint& first,
                                       double radius) {
  const BallFamily far_side{first.position - 2 * radius * first.normal};
  const std::optional<Contact> opposite = Search::run(body, far_side, body.tolerance);
  return {first.position - radius * first.normal, radius, first,
          opposite ? opposite->point() : first};
}

/// The maximal sphere at a regular point of a face.
inline MaximalSphere inscribe(const Body& body, const Face& face, const Parameters& at) {
  const BoundaryPoint first = face.point(at);
  const double diameter = body.bounds.diagonal().norm();
  const double curvature = face.greatest_curvature(at);
  const bool is_curved = curvature * diameter > 1;
  const double limit = is_curved ? 1 / curvature : diameter;

  const BallFamily tolerant{first.position - body.tolerance * first.normal, -first.normal};
  const std::optional<Contact> found =
      Search::run(body, tolerant, std::max(0.0, limit - body.tolerance));
  if (!found) {
    return is_curved ? osculating_sphere(body, first, limit)
                     : MaximalSphere{first.position, infinity, first, first};
  }
  if (const BoundaryPoint second = found->point();
      is_on_sharp_edge(first, second, body.tolerance)) {
    return {first.position, 0, first, second};
  }
  const BallFamily tangent{first.position, -first.normal};
  const Contact second = settle(*found, tangent);
  return {tangent.with_radius(second.radius).centre, second.radius, first, second.point()};
}

}  // namespace sinew::detail::nurbs
