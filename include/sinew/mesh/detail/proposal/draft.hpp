#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/mesh/detail/proposal/surface_point.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew::detail {

/// A closed mesh that is yet to be shaped and proven. It may have holes to be joined to other
/// meshes: each has a ring of fixed vertices, and is closed for now by a fan about a pole.
struct Draft {
  std::vector<SurfacePoint> points;  ///< The poles, then the rings, then the rest.
  std::vector<Face> faces;
  Index poles = 0;
  Index fixed = 0;  ///< The poles and the rings.

  /// For each face, once they are tested. It is 0 in holes, and infinite where the test failed.
  std::vector<double> errors{};
};

inline Surface to_surface(Draft draft) {
  Surface result;
  result.triangles = std::move(draft.faces);
  result.errors = std::move(draft.errors);
  result.error = result.errors.empty() ? 0 : std::ranges::max(result.errors);
  result.vertices.reserve(draft.points.size());
  result.normals.reserve(draft.points.size());
  for (const SurfacePoint& point : draft.points) {
    result.vertices.push_back(point.vertex());
    result.normals.push_back(point.normal.normalized());
  }
  return result;
}

/// How far out to put a vertex: midway between the least and the largest sag of its edges.
class SagRange {
 public:
  /// The point must outlive this.
  explicit SagRange(const SurfacePoint& point) : point_(&point) {}

  void add_edge_to(const SurfacePoint& other) {
    const double sag = (other.normal - point_->normal).dot(other.position - point_->position) / 8;
    sags_ = {std::min(sags_.lower, sag), std::max(sags_.upper, sag)};
  }

  [[nodiscard]] double lift() const {
    return std::clamp(0.95 * sags_.middle(), -0.85 * point_->room, 0.85 * point_->room);
  }

 private:
  const SurfacePoint* point_;
  Range sags_{0, 0};
};

/// A draft with its half-edges, for the classes that edit one.
class LinkedDraft {
 public:
  explicit LinkedDraft(Draft draft)
      : links_(draft.points.size(), draft.faces),
        points_(std::move(draft.points)),
        errors_(std::move(draft.errors)),
        poles_(draft.poles),
        fixed_(draft.fixed) {}

  [[nodiscard]] const HalfEdges& links() const { return links_; }
  [[nodiscard]] const SurfacePoint& point(Index vertex) const { return points_[vertex]; }

  [[nodiscard]] bool is_free(Index vertex) const {
    return vertex >= fixed_ && links_.has_vertex(vertex);
  }
  [[nodiscard]] bool is_in_hole(Index face) const {
    const auto [a, b, c] = links_.corners(face);
    return std::min({a, b, c}) < poles_;
  }
  [[nodiscard]] bool is_free_edge(Index h) const {
    return std::min({links_.origin(h), links_.head(h), links_.apex(h),
                     links_.apex(links_.twin(h))}) >= poles_;
  }

  /// Without what is unused. This is then of no use.
  Draft take() {
    std::vector<Face> faces = links_.compact_faces();
    std::size_t kept = 0;
    for (Index vertex = 0; vertex < points_.size(); ++vertex) {
      if (links_.has_vertex(vertex)) {
        points_[kept++] = points_[vertex];
      }
    }
    points_.resize(kept);
    points_.shrink_to_fit();
    kept = 0;
    for (Index face = 0; face < errors_.size(); ++face) {
      if (links_.has_face(face)) {
        errors_[kept++] = errors_[face];
      }
    }
    errors_.resize(kept);
    return {std::move(points_), std::move(faces), poles_, fixed_, std::move(errors_)};
  }

  /// The middle of the cubic arc over an edge, to be projected in the plane that bisects the edge.
  /// Over a crease it then sinks to the bottom, where the gradient would take it to one side.
  [[nodiscard]] SurfacePoint middle_of(Index h) const {
    const SurfacePoint& a = points_[links_.origin(h)];
    const SurfacePoint& b = points_[links_.head(h)];
    const Vector3 edge = b.position - a.position;
    const Vector3 sag = (b.normal.dot(edge) * b.normal - a.normal.dot(edge) * a.normal) / 8;
    return {.position = a.position + edge / 2 + sag,
            .normal = edge.normalized(),
            .step = edge.norm() / 4};
  }

 private:
  friend class DraftEditor;
  friend class ProvenEditor;

  HalfEdges links_;
  std::vector<SurfacePoint> points_;
  std::vector<double> errors_;
  Index poles_;
  Index fixed_;
};

}  // namespace sinew::detail
