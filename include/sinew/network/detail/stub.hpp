#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <unordered_set>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/mesh/detail/angles/proven_editor.hpp"

namespace sinew::detail {

/// The part of a mesh that one cut takes off: all beyond the plane that is joined to the tip there.
/// The rest of the plane cuts nothing.
class Stub {
 public:
  /// No point of the section may be farther from the plane's origin than `widest`. The mesh must
  /// outlive this.
  Stub(ProvenEditor& mesh, const CutPlane& plane, Vector3 tip, double widest)
      : mesh_(&mesh),
        plane_(plane),
        pin_(mesh.add_plane(plane)),
        tip_(std::move(tip)),
        widest_(widest) {}

  [[nodiscard]] const CutPlane& plane() const { return plane_; }
  [[nodiscard]] const Vector3& tip() const { return tip_; }
  [[nodiscard]] Ball bounds() const {
    return {plane_.origin, (tip_ - plane_.origin).norm() + widest_};
  }

  /// The vertices beyond the plane, and those on it, anticlockwise about its normal.
  [[nodiscard]] const std::vector<Index>& inner() const { return inner_; }
  [[nodiscard]] const std::vector<Index>& rim() const { return rim_; }

  /// Gives the mesh a rim along the plane. `seed` is the vertex that is nearest to the tip.
  bool imprint(Index seed) {
    constexpr double near = 0.03;  // A share of an edge. A split nearer to its end leaves a sliver.
    if (!flood(seed)) {
      return false;
    }
    for (const auto& [above, below] : border_) {
      if (const double share = crossing(above, below); share < near || share > 1 - near) {
        const Vector3 place = at(above) + share * (at(below) - at(above));
        mesh_->move_to_plane(share < near ? above : below, place, pin_);
      }
    }
    if (!flood(seed)) {
      return false;
    }
    for (const auto& [above, below] : border_) {
      if (mesh_->pin(below) != pin_) {
        mesh_->split_at(links().find(above, below), crossing(above, below), pin_);
      }
    }
    return find(seed);
  }

  /// Whether it is a disc, whose rim is round enough and runs once about the plane's origin.
  bool find(Index seed) {
    if (!flood(seed)) {
      return false;
    }
    std::vector<Edge> edges;
    std::size_t spokes = 0;
    std::size_t thirds = 0;  // Of the faces, counted from their inner corners.
    for (const Index vertex : inner_) {
      links().for_each_around(vertex, [&](Index h) {
        const Edge far = {links().head(h), links().apex(h)};
        const std::size_t others = seen_.count(far[0]) + seen_.count(far[1]);
        edges.insert(edges.end(), others == 0 ? 1 : 0, far);
        spokes += 2 - seen_.count(far[0]);
        thirds += 6 / (others + 1);
      });
    }
    return inner_.size() + thirds / 6 == spokes / 2 + 1 && chain(edges);
  }

  /// Whether a face that is not its own lies in it, or would meet its cap. The mesh is embedded, so
  /// one point of each piece beyond the plane tells.
  [[nodiscard]] bool is_spoilt_by(const Face& face) const {
    if (std::ranges::any_of(face, [&](Index corner) { return seen_.contains(corner); })) {
      return false;
    }
    for (std::size_t k = 0; k < 3; ++k) {
      const Index from = face[k];
      const Index to = face[(k + 1) % 3];
      if (mesh_->pin(from) == pin_ ? mesh_->pin(to) == pin_ && !are_next(to, from)
                                   : plane_.height(at(from)) >= 0 && holds(at(from))) {
        return true;
      }
    }
    return false;
  }

 private:
  using Edge = std::array<Index, 2>;

  [[nodiscard]] const HalfEdges& links() const { return mesh_->links(); }
  [[nodiscard]] const Vector3& at(Index vertex) const { return mesh_->position(vertex); }

  [[nodiscard]] bool is_beyond(Index vertex) const {
    return mesh_->pin(vertex) != pin_ && plane_.height(at(vertex)) > 0;
  }

  /// The share of an edge that is beyond the plane. It is a half if an end is pinned already.
  [[nodiscard]] double crossing(Index above, Index below) const {
    const double height = plane_.height(at(above));
    const bool is_done = mesh_->pin(above) == pin_ || mesh_->pin(below) == pin_;
    return is_done ? 0.5 : height / (height - plane_.height(at(below)));
  }

  bool flood(Index seed) {
    if (seed == no_index || !is_beyond(seed)) {
      return false;
    }
    const Ball limit = bounds();
    inner_ = {seed};
    seen_ = {seed};
    border_.clear();
    for (std::size_t next = 0; next < inner_.size(); ++next) {
      const Index vertex = inner_[next];
      if (!limit.contains(at(vertex)) || mesh_->pin(vertex) != no_index) {
        return false;
      }
      links().for_each_around(vertex, [&](Index h) {
        if (!is_beyond(links().head(h))) {
          border_.push_back({vertex, links().head(h)});
        } else if (seen_.insert(links().head(h)).second) {
          inner_.push_back(links().head(h));
        }
      });
    }
    return true;
  }

  bool chain(std::vector<Edge>& edges) {
    const Vector3 first = plane_.normal.unitOrthogonal();
    const Vector3 second = plane_.normal.cross(first);
    const auto spoke = [&](Index vertex) -> Vector3 { return at(vertex) - plane_.origin; };
    std::ranges::sort(edges, {}, [&](const Edge& edge) {
      return std::atan2(spoke(edge[0]).dot(second), spoke(edge[0]).dot(first));
    });
    rim_.clear();
    Range radii{infinity, 0};
    for (std::size_t k = 0; k < edges.size(); ++k) {
      const auto [from, to] = edges[k];
      if (mesh_->pin(from) != pin_ || to != edges[(k + 1) % edges.size()][0] ||
          spoke(from).cross(spoke(to)).dot(plane_.normal) <= 0) {
        return false;
      }
      rim_.push_back(from);
      radii = {std::min(radii.lower, spoke(from).norm()),
               std::max(radii.upper, spoke(from).norm())};
    }
    return !rim_.empty() && radii.upper < std::min(1.5 * radii.lower, widest_);
  }

  [[nodiscard]] bool are_next(Index from, Index to) const {
    const auto place = std::ranges::find(rim_, from);
    return place != rim_.end() && (place + 1 == rim_.end() ? rim_.front() : place[1]) == to;
  }

  /// For a point beyond the plane, by the crossings of a ray that leads away from that.
  [[nodiscard]] bool holds(const Vector3& point) const {
    const Vector3 far = point + 2 * bounds().radius * plane_.normal;
    bool is_inside = false;
    for (const Index vertex : inner_) {
      links().for_each_around(vertex, [&](Index h) {
        const auto is_earlier = [&](Index other) {
          return other < vertex && seen_.contains(other);
        };
        if (!is_earlier(links().head(h)) && !is_earlier(links().apex(h)) &&
            pierces(point, far, {at(vertex), at(links().head(h)), at(links().apex(h))}, 0)) {
          is_inside = !is_inside;
        }
      });
    }
    return is_inside;
  }

  ProvenEditor* mesh_;
  CutPlane plane_;
  Index pin_;
  Vector3 tip_;
  double widest_;
  std::vector<Index> inner_;
  std::unordered_set<Index> seen_;  ///< The same.
  std::vector<Edge> border_;        ///< The edges that lead out of it.
  std::vector<Index> rim_;
};

}  // namespace sinew::detail
