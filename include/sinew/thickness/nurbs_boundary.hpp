#pragma once

#include <algorithm>
#include <cstddef>
#include <numbers>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/spline/trimmed.hpp"
#include "sinew/thickness/boundary.hpp"
#include "sinew/thickness/detail/nurbs/face_mesh.hpp"
#include "sinew/thickness/detail/nurbs/inscribe.hpp"

namespace sinew {

/// The Boundary of trimmed NURBS solids, after Brujic, Ristic, Lambourne and Djuric, "Direct
/// computation of skeleton points for 3D CAD models". Its minima come from a search, not a proof.
///
/// Faces are numbered through the solids in turn. A sphere stays in the solid of its first contact,
/// and ignores any other that touches or overlaps it.
class NurbsBoundary {
 public:
  /// Throws InputError if there is no solid, or a face is not valid. It does not check that the
  /// faces close.
  explicit NurbsBoundary(std::vector<NurbsSolid> solids) {
    if (solids.empty()) {
      throw InputError("there is no solid; expected one or more");
    }
    for (NurbsSolid& solid : solids) {
      bodies_.emplace_back(std::move(solid), owners_.size());
      owners_.insert(owners_.end(), bodies_.back().faces.size(), bodies_.size() - 1);
      bounds_.extend(bodies_.back().bounds);
    }
  }

  explicit NurbsBoundary(NurbsSolid solid)
      : NurbsBoundary(std::vector<NurbsSolid>{std::move(solid)}) {}

  /// At a pole, which has no normal, the answer is about 1e-4 of the patch away.
  [[nodiscard]] BoundaryPoint nearest(const Vector3& point) const {
    std::optional<Contact> best;
    for (const Body& body : bodies_) {
      const std::optional<Contact> found =
          Search::run(body, {point}, best ? best->radius : infinity);
      best = found ? found : best;
    }
    const Contact contact = required(best);
    return contact.face->point(contact.face->regular(contact.parameters()));
  }

  /// At the nearest point of `point.face`, with that face's own normal.
  [[nodiscard]] MaximalSphere sphere_at(const BoundaryPoint& point) const {
    if (point.face >= owners_.size()) {
      throw InputError("there is no face " + std::to_string(point.face) + "; expected one below " +
                       std::to_string(owners_.size()));
    }
    const Body& body = bodies_[owners_[point.face]];
    const Face& face = body.faces[point.face - body.faces.front().number];
    std::optional<Contact> found = Search::run(body, {point.position}, body.tolerance, &face);
    found = found ? found : Search::run(body, {point.position}, infinity, &face);
    return detail::nurbs::inscribe(body, face, face.regular(required(found).parameters()));
  }

  /// Each face has vertices of its own. Those on its border are measured just inside it.
  [[nodiscard]] BoundaryMesh triangulate(double spacing) const {
    detail::require_positive("the spacing", spacing);
    BoundaryMesh result;
    for (const Body& body : bodies_) {
      for (const Face& face : body.faces) {
        detail::nurbs::add_face_mesh(face, spacing / std::numbers::sqrt2, result);
      }
    }
    return result;
  }

  [[nodiscard]] Box bounds() const { return bounds_; }

 private:
  using Body = detail::nurbs::Body;
  using Contact = detail::nurbs::Contact;
  using Face = detail::nurbs::Face;
  using Search = detail::nurbs::Search;

  static Contact required(const std::optional<Contact>& nearest_point) {
    if (!nearest_point) {
      throw InputError("the point is at no finite distance; expected finite coordinates");
    }
    return *nearest_point;
  }

  std::vector<Body> bodies_;
  std::vector<std::size_t> owners_;  ///< The body of each face.
  Box bounds_;
};

static_assert(Boundary<NurbsBoundary>);

}  // namespace sinew
