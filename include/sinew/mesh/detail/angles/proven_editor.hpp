#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/mesh/detail/proposal/draft.hpp"

namespace sinew::detail {

/// The surface that a mesh must keep to.
struct Ground {
  /// The described point of the surface near a guess, whose `step` says how near.
  std::function<SurfacePoint(SurfacePoint)> project;

  /// As `TileTest::error`.
  std::function<double(const SurfacePoint&, const SurfacePoint&, const SurfacePoint&)> error;
};

struct CutPlane {
  Vector3 origin;
  Vector3 normal;

  [[nodiscard]] double height(const Vector3& point) const { return normal.dot(point - origin); }
  [[nodiscard]] Vector3 foot(const Vector3& point) const { return point - height(point) * normal; }
};

/// Edits a mesh whose triangles are all sound, and refuses each edit after which they would not be.
/// A point's position is its vertex, and it is described only when an edit first needs that.
///
/// Vertices may be pinned to a plane. Those of one plane form a loop, its rim, which edits keep in
/// the plane, and no other edge may join two of them.
class ProvenEditor : public LinkedDraft {
 public:
  ProvenEditor(Draft draft, Ground ground)
      : LinkedDraft(std::move(draft)),
        ground_(std::move(ground)),
        pins_(points_.size(), no_index) {}

  [[nodiscard]] const Vector3& position(Index vertex) const { return points_[vertex].position; }

  /// Returns its number.
  Index add_plane(const CutPlane& plane) {
    planes_.push_back(plane);
    return static_cast<Index>(planes_.size() - 1);
  }

  [[nodiscard]] const CutPlane& plane(Index number) const { return planes_[number]; }

  /// The number of its plane, or `no_index`.
  [[nodiscard]] Index pin(Index vertex) const { return pins_[vertex]; }

  [[nodiscard]] bool share_a_plane(Index a, Index b) const {
    return pins_[a] != no_index && pins_[a] == pins_[b];
  }

  /// The faces that edits have changed, for the caller to clear.
  [[nodiscard]] std::vector<Index>& changed() { return changed_; }

  bool flip(Index h) {
    const Index t = links_.twin(h);
    const Index a = links_.origin(h);
    const Index b = links_.head(h);
    const Index c = links_.apex(h);
    const Index d = links_.apex(t);
    if (!is_free_edge(h) || share_a_plane(a, b) || share_a_plane(c, d) || !links_.can_flip(h) ||
        !prove(h / 3, described(d), c, a) || !prove(t / 3, described(c), d, b)) {
      return refuse();
    }
    links_.flip(h);
    return commit();
  }

  /// Whether the rules on fixed and pinned vertices let a half-edge's origin merge into its head.
  [[nodiscard]] bool may_collapse(Index h) const {
    const Index gone = links_.origin(h);
    const Index kept = links_.head(h);
    if (!is_free(gone) || pins_[gone] != no_index) {
      return share_a_plane(gone, kept);
    }
    return links_.all_around(gone, [&](Index spoke) {
      const Index other = links_.head(spoke);
      return !share_a_plane(kept, other) || other == kept || links_.find(kept, other) != no_index;
    });
  }

  bool collapse(Index h) {
    const Index kept = links_.head(h);
    if (!may_collapse(h) || !links_.can_collapse(h) ||
        !prove_around(links_.origin(h), described(kept), kept)) {
      return refuse();
    }
    links_.collapse(h);
    return commit();
  }

  /// To the surface near a place, and then back to its plane.
  [[nodiscard]] SurfacePoint settled(Index vertex, const Vector3& place) const {
    SurfacePoint point = ground_.project({.position = place, .step = reach_of(vertex)});
    SagRange sags(point);
    links_.for_each_around(vertex, [&](Index h) { sags.add_edge_to(points_[links_.head(h)]); });
    return lifted(point, sags, pins_[vertex]);
  }

  bool move(Index vertex, const SurfacePoint& to) {
    if (!is_free(vertex) || !prove_around(vertex, to, no_index)) {
      return refuse();
    }
    points_[vertex] = to;
    return commit();
  }

  /// Moves a vertex to a place on a plane, and pins it.
  bool move_to_plane(Index vertex, const Vector3& place, Index plane) {
    SurfacePoint to = described(vertex);
    to.position = place;
    if (pins_[vertex] != no_index || !move(vertex, to)) {
      return false;
    }
    pins_[vertex] = plane;
    return true;
  }

  /// Returns the new vertex. It is on the surface if that can be proven, and else on the edge.
  Index split(Index h) {
    const Index t = links_.twin(h);
    const std::array<Index, 4> ring = {links_.apex(h), links_.origin(h), links_.apex(t),
                                       links_.head(h)};
    const Index plane = share_a_plane(ring[1], ring[3]) ? pins_[ring[1]] : no_index;
    SurfacePoint middle = ground_.project(middle_of(h));
    SagRange sags(middle);
    for (const Index other : ring) {
      sags.add_edge_to(points_[other]);
    }
    middle = lifted(middle, sags, plane);
    const Index first = links_.face_count();
    if (!prove(h / 3, middle, ring[0], ring[1]) || !prove(t / 3, middle, ring[1], ring[2]) ||
        !prove(first, middle, ring[2], ring[3]) || !prove(first + 1, middle, ring[3], ring[0])) {
      refuse();
      return split_at(h, 0.5, plane);
    }
    return insert(h, middle, plane);
  }

  /// At a share of the way along it. The parts of a sound triangle need no test.
  Index split_at(Index h, double share, Index plane) {
    const SurfacePoint& a = points_[links_.origin(h)];
    const SurfacePoint& b = points_[links_.head(h)];
    const Index here = h / 3;
    const Index beyond = links_.twin(h) / 3;
    pending_ = {{here, errors_[here]},
                {beyond, errors_[beyond]},
                {links_.face_count(), errors_[beyond]},
                {links_.face_count() + 1, errors_[here]}};
    return insert(h,
                  {a.position + share * (b.position - a.position),
                   (a.normal + share * (b.normal - a.normal)).normalized()},
                  plane);
  }

 private:
  struct Proven {
    Index face;
    double error;
  };

  /// About how far from the surface a vertex may be, even after a slide.
  [[nodiscard]] double reach_of(Index vertex) const {
    double shortest = infinity;
    double error = 0;
    links_.for_each_around(vertex, [&](Index h) {
      shortest = std::min(shortest, (position(links_.head(h)) - position(vertex)).squaredNorm());
      error = std::max(error, errors_[h / 3]);
    });
    return std::min(std::sqrt(shortest) / 4, 3 * error) + error;
  }

  const SurfacePoint& described(Index vertex) {
    SurfacePoint& point = points_[vertex];
    if (point.tolerance == 0) {
      const Vector3 place = point.position;
      point = ground_.project({.position = place, .step = reach_of(vertex)});
      point.position = place;
    }
    return point;
  }

  [[nodiscard]] SurfacePoint lifted(SurfacePoint point, const SagRange& sags, Index plane) const {
    point.position += sags.lift() * point.normal;
    point.position = plane == no_index ? point.position : planes_[plane].foot(point.position);
    return point;
  }

  bool prove(Index face, const SurfacePoint& a, Index b, Index c) {
    pending_.push_back({face, ground_.error(a, described(b), described(c))});
    return pending_.back().error < infinity;
  }

  /// The faces of a vertex with another point in its place, but for those that have `without`.
  bool prove_around(Index vertex, const SurfacePoint& centre, Index without) {
    return links_.all_around(vertex, [&](Index h) {
      return links_.head(h) == without || links_.apex(h) == without ||
             prove(h / 3, centre, links_.head(h), links_.apex(h));
    });
  }

  Index insert(Index h, const SurfacePoint& middle, Index plane) {
    const Index vertex = links_.vertex_count();
    const Index face = links_.face_count();
    links_.reserve_splits(1);
    links_.split(h, vertex, face);
    points_.push_back(middle);
    pins_.push_back(plane);
    errors_.resize(links_.face_count());
    commit();
    return vertex;
  }

  bool commit() {
    for (const auto& [face, error] : pending_) {
      errors_[face] = error;
      changed_.push_back(face);
    }
    pending_.clear();
    return true;
  }

  bool refuse() {
    pending_.clear();
    return false;
  }

  Ground ground_;
  std::vector<CutPlane> planes_;
  std::vector<Index> pins_;
  std::vector<Proven> pending_;  ///< The faces of the edit under way.
  std::vector<Index> changed_;
};

}  // namespace sinew::detail
