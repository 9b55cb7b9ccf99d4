#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numbers>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/half_edges.hpp"

namespace sinew::detail::fit {

/// A point with its normal times a length. Distances in these six dimensions grow where a surface
/// bends, so that equal cells there are small and lie along a tube.
struct Pose {
  Vector3 position = Vector3::Zero();
  Vector3 normal = Vector3::Zero();

  [[nodiscard]] Pose operator-(const Pose& other) const {
    return {position - other.position, normal - other.normal};
  }
  [[nodiscard]] double dot(const Pose& other) const {
    return position.dot(other.position) + normal.dot(other.normal);
  }
};

/// The area of a triangle, doubled, and the angle at its first corner.
inline std::pair<double, double> corner_of(const Pose& at, const Pose& next, const Pose& previous) {
  const Pose u = next - at;
  const Pose v = previous - at;
  const double area = std::sqrt(std::max(0.0, u.dot(u) * v.dot(v) - square(u.dot(v))));
  return {area, std::atan2(area, u.dot(v))};
}

/// Poses with their areas. The sum of some has their centroid.
struct Cluster {
  Pose centre;
  double area = 0;

  void add(const Cluster& other) {
    area += other.area;
    const double share = area > 0 ? other.area / area : 0.5;
    centre.position += share * (other.centre.position - centre.position);
    centre.normal += share * (other.centre.normal - centre.normal);
  }
};

/// Coarsens one closed shell by collapsing the edges that add least to the clusters' variance
/// (Ward's rule). The link condition keeps its topology. Lloyd's steps and Delaunay flips even it
/// out.
class Clustering {
 public:
  /// The mesh must have normals.
  explicit Clustering(const Mesh& shell)
      : edges_(shell.vertices.size(), shell.triangles),
        count_(shell.triangles.size()),
        owners_(shell.vertices.size()) {
    set_points(shell);
    clusters_ = points_;
    std::iota(owners_.begin(), owners_.end(), Index{0});
  }

  /// About how many triangles make the normal turn by a radian along each edge.
  [[nodiscard]] double natural_count() const { return area_ / square(radius_); }

  /// It stops sooner if the topology needs more.
  void coarsen_to(std::size_t triangles) {
    for (std::size_t before = 0; count_ > triangles && count_ != before;) {
      before = count_;
      collapse_to(std::max(triangles, count_ / 2));
      for (int step = 0; step < (count_ <= triangles ? 12 : 1); ++step) {
        flip_to_delaunay();
        move_to_centroids();
      }
    }
    flip_to_delaunay();
  }

  [[nodiscard]] const HalfEdges& edges() const { return edges_; }
  [[nodiscard]] const Pose& pose(Index vertex) const { return clusters_[vertex].centre; }

 private:
  using Collapse = std::tuple<double, Index, Index>;

  /// The normals are weighted by the shell's typical radius of curvature.
  void set_points(const Mesh& shell) {
    double area = 0;
    double bending = 0;
    for (std::size_t k = 0; k < shell.triangles.size(); ++k) {
      const Facet facet = facet_of(shell, k);
      double turn = 0;
      for (std::size_t side = 0; side < 3; ++side) {
        turn += (shell.normals[shell.triangles[k][side]] -
                 shell.normals[shell.triangles[k][(side + 1) % 3]])
                    .squaredNorm();
      }
      area += facet.area();
      bending +=
          facet.area() > 0 ? 2 * facet.area() * turn / facet.side_lengths().squaredNorm() : 0;
    }
    radius_ = 1.5 * std::sqrt(area / bending);
    for (std::size_t k = 0; k < shell.vertices.size(); ++k) {
      points_.push_back({{shell.vertices[k], radius_ * shell.normals[k]}});
    }
    for (const auto& [a, b, c] : shell.triangles) {
      const double own =
          corner_of(points_[a].centre, points_[b].centre, points_[c].centre).first / 2;
      for (const Index vertex : {a, b, c}) {
        points_[vertex].area += own / 3;
      }
      area_ += own;
    }
  }

  [[nodiscard]] double cost(Index a, Index b) const {
    const Pose gap = pose(a) - pose(b);
    const double area = clusters_[a].area + clusters_[b].area;
    return area > 0 ? gap.dot(gap) * clusters_[a].area * clusters_[b].area / area : 0;
  }

  void collapse_to(std::size_t triangles) {
    std::priority_queue<Collapse, std::vector<Collapse>, std::greater<>> queue;
    for (Index h = 0; h < 3 * edges_.face_count(); ++h) {
      if (edges_.has_face(h / 3) && h < edges_.twin(h)) {
        queue.emplace(cost(edges_.origin(h), edges_.head(h)), edges_.origin(h), edges_.head(h));
      }
    }
    std::vector<Index> merged_into(clusters_.size());
    std::iota(merged_into.begin(), merged_into.end(), Index{0});
    while (count_ > triangles && !queue.empty()) {
      const auto [price, gone, kept] = queue.top();
      queue.pop();
      const bool is_current = edges_.has_vertex(gone) && edges_.has_vertex(kept) &&
                              cost(gone, kept) <= price * (1 + 1e-9);
      const Index edge = is_current ? edges_.find(gone, kept) : no_index;
      if (edge == no_index || !edges_.can_collapse(edge)) {
        continue;
      }
      edges_.collapse(edge);
      clusters_[kept].add(clusters_[gone]);
      merged_into[gone] = kept;
      count_ -= 2;
      edges_.for_each_around(kept, [&](Index h) {
        queue.emplace(cost(edges_.head(h), edges_.origin(h)), edges_.head(h), edges_.origin(h));
      });
    }
    for (Index& owner : owners_) {
      while (merged_into[owner] != owner) {
        owner = merged_into[owner];
      }
    }
  }

  [[nodiscard]] double opposite_angle(Index h) const {
    return corner_of(pose(edges_.apex(h)), pose(edges_.origin(h)), pose(edges_.head(h))).second;
  }

  void flip_to_delaunay() {
    for (int pass = 0; pass < 3; ++pass) {
      for (Index h = 0; h < 3 * edges_.face_count(); ++h) {
        if (edges_.has_face(h / 3) && h < edges_.twin(h) &&
            opposite_angle(h) + opposite_angle(edges_.twin(h)) > 1.001 * std::numbers::pi &&
            edges_.can_flip(h)) {
          edges_.flip(h);
        }
      }
    }
  }

  /// Each point goes to the nearest of its cluster and that cluster's neighbours.
  void move_to_centroids() {
    std::vector<Cluster> sums(clusters_.size());
    for (std::size_t k = 0; k < points_.size(); ++k) {
      const auto distance = [&](Index cluster) {
        const Pose gap = pose(cluster) - points_[k].centre;
        return gap.dot(gap);
      };
      double least = distance(owners_[k]);
      edges_.for_each_around(owners_[k], [&](Index h) {
        if (const double own = distance(edges_.head(h)); own < least) {
          least = own;
          owners_[k] = edges_.head(h);
        }
      });
      sums[owners_[k]].add(points_[k]);
    }
    for (std::size_t k = 0; k < sums.size(); ++k) {
      clusters_[k] = {sums[k].area > 0 ? sums[k].centre : clusters_[k].centre, sums[k].area};
    }
  }

  HalfEdges edges_;
  std::size_t count_;
  std::vector<Index> owners_;  ///< The cluster of each point.
  std::vector<Cluster> points_;
  std::vector<Cluster> clusters_;
  double radius_ = 0;
  double area_ = 0;
};

}  // namespace sinew::detail::fit
