#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/spline/detail/fit/clusters.hpp"
#include "sinew/spline/detail/fit/matching.hpp"
#include "sinew/spline/detail/fit/target.hpp"
#include "sinew/spline/detail/quad/doublets.hpp"

namespace sinew::detail::fit {

/// Pairs the triangles of a clustering into quads, and turns edges until they are as square as they
/// get. The operations are those of Tarini and others, "Practical quad mesh simplification".
class Layout {
 public:
  explicit Layout(const Clustering& clustering) {
    pair_triangles(clustering);
    for (int pass = 0; pass < 50 && rotate_edges(); ++pass) {
    }
    quad::dissolve_doublets(mesh_);
  }

  /// Adds its quads, with their corners on the target.
  void append_to(PolygonMesh& whole, const Target& target) const {
    std::vector<Index> numbers(poses_.size(), no_index);
    for (Quad face : mesh_.faces) {
      for (Index& corner : face) {
        if (numbers[corner] == no_index) {
          numbers[corner] = static_cast<Index>(whole.vertices.size());
          whole.vertices.push_back(
              target.foot(poses_[corner].position, poses_[corner].normal.normalized()).position);
        }
        corner = numbers[corner];
      }
      whole.faces.push_back(std::move(face));
    }
  }

 private:
  using Quad = std::vector<Index>;

  /// The squared amounts by which its corners miss a right angle.
  [[nodiscard]] double penalty(const Quad& quad) const {
    double sum = 0;
    for (std::size_t k = 0; k < 4; ++k) {
      const Pose& at = poses_[quad[k]];
      const Pose& next = poses_[quad[(k + 1) % 4]];
      const Pose& previous = poses_[quad[(k + 3) % 4]];
      const double angle = corner_of(at, next, previous).second;
      const bool is_reflex =
          (next - at).position.cross((previous - at).position).dot(at.normal) < 0;
      sum += square((is_reflex ? 2 * std::numbers::pi - angle : angle) - std::numbers::pi / 2);
    }
    return sum;
  }

  void pair_triangles(const Clustering& clustering) {
    const HalfEdges& edges = clustering.edges();
    for (Index vertex = 0; vertex < edges.vertex_count(); ++vertex) {
      if (edges.has_vertex(vertex)) {
        poses_.push_back(clustering.pose(vertex));
      }
    }
    mesh_.vertices.resize(poses_.size(), Vector3::Zero());
    pair_up(HalfEdges(poses_.size(), edges.compact_faces()));
  }

  /// The best quads are taken first.
  void pair_up(const HalfEdges& edges) {
    const auto quad_at = [&](Index h) {
      return Quad{edges.origin(h), edges.apex(edges.twin(h)), edges.head(h), edges.apex(h)};
    };
    std::vector<Face> neighbours(edges.face_count());
    std::vector<std::pair<double, Index>> choices;
    for (Index h = 0; h < 3 * edges.face_count(); ++h) {
      neighbours[h / 3][h % 3] = edges.twin(h) / 3;
      choices.emplace_back(penalty(quad_at(h)), h);
    }
    std::ranges::sort(choices);
    std::vector<Index> mates(edges.face_count(), no_index);
    for (const auto& [price, h] : choices) {
      if (const Index other = edges.twin(h) / 3;
          mates[h / 3] == no_index && mates[other] == no_index) {
        mates[h / 3] = other;
        mates[other] = h / 3;
      }
    }
    mates = Matching::complete(neighbours, std::move(mates));
    for (Index h = 0; h < 3 * edges.face_count(); ++h) {
      if (h < edges.twin(h) && mates[h / 3] == edges.twin(h) / 3) {
        mesh_.faces.push_back(quad_at(h));
      }
    }
  }

  /// Two quads make a hexagon, which another of its diagonals may cut better.
  bool rotate_edges() {
    const quad::Facets facets(mesh_);
    std::vector<bool> is_touched(poses_.size());
    bool has_changed = false;
    for (Index h = 0; h < facets.size(); ++h) {
      const Index twin = facets.twin(h);
      const std::array<Index, 6> ring = {
          facets.head(h),    facets.head(facets.next(h)),    facets.origin(facets.previous(h)),
          facets.head(twin), facets.head(facets.next(twin)), facets.origin(facets.previous(twin))};
      if (twin < h || std::ranges::any_of(ring, [&](Index v) {
            return is_touched[v] || std::ranges::count(ring, v) > 1;
          })) {
        continue;
      }
      if (const std::size_t turn = best_turn(facets, ring); turn > 0) {
        mesh_.faces[facets.face(h)] = half_of(ring, turn);
        mesh_.faces[facets.face(twin)] = half_of(ring, turn + 3);
        std::ranges::for_each(ring, [&](Index vertex) { is_touched[vertex] = true; });
        has_changed = true;
      }
    }
    return has_changed;
  }

  static Quad half_of(const std::array<Index, 6>& ring, std::size_t start) {
    return {ring[start % 6], ring[(start + 1) % 6], ring[(start + 2) % 6], ring[(start + 3) % 6]};
  }

  [[nodiscard]] std::size_t best_turn(const quad::Facets& facets,
                                      const std::array<Index, 6>& ring) const {
    std::array<double, 3> prices{};
    for (std::size_t turn = 0; turn < 3; ++turn) {
      prices[turn] = penalty(half_of(ring, turn)) + penalty(half_of(ring, turn + 3));
      for (std::size_t k = 0; k < 6; ++k) {
        const double valence = static_cast<double>(facets.valence(ring[k])) +
                               (k % 3 == turn ? 1 : 0) - (k % 3 == 0 ? 1 : 0);
        prices[turn] += valence < 2 ? infinity : square(valence - 4) * (valence < 3 ? 1 : 0.2);
      }
      for (const Index spoke : facets.fan(ring[turn])) {
        prices[turn] += turn > 0 && facets.head(spoke) == ring[turn + 3] ? infinity : 0;
      }
    }
    return static_cast<std::size_t>(std::ranges::min_element(prices) - prices.begin());
  }

  std::vector<Pose> poses_;
  PolygonMesh mesh_;  ///< Only its faces are used.
};

}  // namespace sinew::detail::fit
