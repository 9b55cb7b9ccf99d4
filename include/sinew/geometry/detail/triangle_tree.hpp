#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/geometry/detail/bounding_tree.hpp"
#include "sinew/geometry/detail/convex_polygon.hpp"
#include "sinew/geometry/detail/facet.hpp"

namespace sinew::detail {

/// The unit vectors within an angle of an axis.
struct NormalCone {
  Vector3 axis = Vector3::UnitZ();
  double cosine = -1;
  double sine = 0;

  /// The least that `direction · v` can be, for a unit direction and v in the cone.
  [[nodiscard]] double least_along(const Vector3& direction) const {
    const double along = axis.dot(direction);
    if (along <= -cosine) {
      return -1;
    }
    return along * cosine - std::sqrt(std::max(0.0, 1 - along * along)) * sine;
  }
};

/// A search for the facets that reach into a ball. A visit may replace the ball by one within it.
/// Facets whose normals lie in a cone that is not admitted are passed over.
template <class S>
concept FacetSearch = requires(S& search, const Facet& facet, const NormalCone& cone) {
  { search.ball() } -> std::convertible_to<Ball>;
  { search.admits(cone) } -> std::same_as<bool>;
  search.visit(facet);
};

/// The point of a mesh that is nearest to another.
struct MeshFoot {
  Vector3 position = Vector3::Zero();
  Vector3 normal = Vector3::Zero();  ///< Of the triangle.
  std::size_t triangle = 0;
  double distance = infinity;  ///< Infinite if the mesh has no area.
};

/// A tree of oriented boxes over a copy of a mesh's triangles, without those that have no area.
/// Any number of threads may search it.
///
/// A box lies flat along its patch of surface, so it is thinner than the patch is wide by a whole
/// order. A ball that grazes the surface therefore meets a few boxes on each level, where it would
/// meet about √n boxes that were aligned with the axes.
class TriangleTree {
 public:
  TriangleTree() = default;

  explicit TriangleTree(const Mesh& mesh) {
    std::vector<Facet> facets;
    Path centres;
    facets.reserve(mesh.triangles.size());
    for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
      if (const Facet facet = facet_of(mesh, k); !facet.normal.isZero(0)) {
        facets.push_back(facet);
        centres.push_back(facet.centroid());
      }
    }
    // Each node copies its facets to the front, where they are read in order.
    facets_ = facets;
    const auto gather = [&](Tree::Members members) {
      for (std::size_t k = 0; k < members.size(); ++k) {
        facets_[k] = facets[members[k]];
      }
      return std::span<const Facet>(facets_).first(members.size());
    };
    tree_ = Tree(centres, [&](Tree::Members members) {
      const std::span<const Facet> own = gather(members);
      return Cluster{box_around(own), cone_around(own)};
    });
    gather(tree_.order());
  }

  [[nodiscard]] bool empty() const { return facets_.empty(); }

  /// With a direction, only among the facets that face that way.
  [[nodiscard]] MeshFoot nearest(const Vector3& point, const Vector3* facing = nullptr) const {
    FootSearch found{point, facing};
    search(found);
    return found.foot;
  }

  /// Goes depth first, into the box that is nearer to the ball's centre.
  template <FacetSearch Search>
  void search(Search& search) const {
    const auto gap = [](const Cluster& cluster, const Vector3& point) {
      return (cluster.box.to_local(point).cwiseAbs() - cluster.box.half)
          .cwiseMax(0.0)
          .squaredNorm();
    };
    const auto admits = [&](const Cluster& cluster) { return search.admits(cluster.normals); };
    tree_.for_each_leaf_in([&] { return search.ball(); }, gap, admits,
                           [&](const Tree::Node& leaf) {
                             for (std::size_t k = leaf.begin; k < leaf.end; ++k) {
                               search.visit(facets_[k]);
                             }
                           });
  }

  /// Visits the facets of each leaf that passes a test, as do all the nodes above it.
  template <std::predicate<const OrientedBox&, const NormalCone&> Test,
            std::invocable<const Facet&> Visit>
  void for_each_where(const Test& passes, const Visit& visit) const {
    tree_.for_each_leaf(
        [&](const Cluster& cluster) { return passes(cluster.box, cluster.normals); },
        [&](const Tree::Node& leaf) {
          for (std::size_t k = leaf.begin; k < leaf.end; ++k) {
            visit(facets_[k]);
          }
        });
  }

  /// Visits at least those that meet all of some half-spaces, and whose normals are admitted.
  template <std::invocable<const Facet&> Visit,
            std::predicate<const NormalCone&> Test = bool (*)(const NormalCone&)>
  void for_each_within(
      std::span<const HalfSpace> sides, const Visit& visit,
      const Test& admits = +[](const NormalCone& /*cone*/) { return true; }) const {
    for_each_where(
        [&](const OrientedBox& box, const NormalCone& normals) {
          return admits(normals) &&
                 std::ranges::all_of(sides, [&](const HalfSpace& side) { return side.meets(box); });
        },
        visit);
  }

  /// Visits each facet that a ray meets within a limit, with its distance, in no order. A ray
  /// through an edge meets both of its facets, so that none slips between them.
  template <std::invocable<const Facet&, double> Visit>
  void for_each_hit(const Vector3& from, const Vector3& way, double limit,
                    const Visit& visit) const {
    const double margin = 1e-13 * from.cwiseAbs().maxCoeff();
    const auto meets = [&](const OrientedBox& box, const NormalCone& /*normals*/) {
      const Vector3 start = box.to_local(from);
      const Vector3 step = box.axes.transpose() * way;
      Range span{0, limit};
      for (Eigen::Index k = 0; k < 3; ++k) {
        const double rate = 1 / std::max(std::abs(step[k]), 1e-200);
        const double middle = step[k] < 0 ? start[k] : -start[k];
        span = {std::max(span.lower, (middle - box.half[k] - margin) * rate),
                std::min(span.upper, (middle + box.half[k] + margin) * rate)};
      }
      return span.lower <= span.upper;
    };
    for_each_where(meets, [&](const Facet& facet) {
      const double distance = -facet.height_of(from) / facet.normal.dot(way);
      const Vector3 hit = from + distance * way;
      if (distance >= 0 && distance < limit &&
          (facet.nearest(hit) - hit).norm() <= margin + 1e-13 * distance) {
        visit(facet, distance);
      }
    });
  }

 private:
  struct Cluster {
    OrientedBox box;
    NormalCone normals;

    [[nodiscard]] const Matrix3& axes() const { return box.axes; }
  };
  using Tree = BoundingTree<Cluster, 6, 1>;

  struct FootSearch {
    Vector3 point;
    const Vector3* facing;
    MeshFoot foot{};

    [[nodiscard]] Ball ball() const { return {point, foot.distance}; }
    [[nodiscard]] bool admits(const NormalCone& cone) const {
      return facing == nullptr || cone.least_along(-*facing) < 0;
    }

    void visit(const Facet& facet) {
      if (std::abs(facet.height_of(point)) >= foot.distance ||
          (facing != nullptr && facet.normal.dot(*facing) <= 0)) {
        return;
      }
      const Vector3 position = facet.nearest(point);
      if (const double distance = (position - point).norm(); distance < foot.distance) {
        foot = {position, facet.normal, facet.number, distance};
      }
    }
  };

  /// The directions in which the corners spread least, more and most.
  static Matrix3 principal_axes(std::span<const Facet> facets) {
    const Vector3& origin = facets.front().corners[0];
    Vector3 sum = Vector3::Zero();
    Matrix3 moments = Matrix3::Zero();
    for (const Facet& facet : facets) {
      for (const Vector3& corner : facet.corners) {
        const Vector3 offset = corner - origin;
        sum += offset;
        moments.noalias() += offset * offset.transpose();
      }
    }
    const Vector3 mean = sum / static_cast<double>(3 * facets.size());
    moments.noalias() -= mean * sum.transpose();
    Matrix3 axes = Eigen::SelfAdjointEigenSolver<Matrix3>().computeDirect(moments).eigenvectors();
    // Where two spreads are equal, the closed form can lose orthogonality.
    axes.col(1) = axes.col(2).cross(axes.col(0)).normalized();
    axes.col(0) = axes.col(1).cross(axes.col(2));
    return std::abs(axes.determinant() - 1) < 1e-12 ? axes : Matrix3(Matrix3::Identity());
  }

  static OrientedBox box_around(std::span<const Facet> facets) {
    const OrientedBox frame{facets.front().corners[0], Vector3::Zero(), principal_axes(facets)};
    Box local;
    for (const Facet& facet : facets) {
      for (const Vector3& corner : facet.corners) {
        local.extend(frame.to_local(corner));
      }
    }
    const double rounding = 1e-12 * local.sizes().sum() + 4 * epsilon * frame.centre.norm();
    return {frame.to_world(local.center()), local.sizes() / 2 + Vector3::Constant(rounding),
            frame.axes};
  }

  static NormalCone cone_around(std::span<const Facet> facets) {
    Vector3 sum = Vector3::Zero();
    for (const Facet& facet : facets) {
      sum += facet.normal;
    }
    if (sum.norm() < 0.5) {
      return {};
    }
    const Vector3 axis = sum.normalized();
    double cosine = 1;
    for (const Facet& facet : facets) {
      cosine = std::min(cosine, axis.dot(facet.normal));
    }
    cosine = std::max(cosine - 1e-12, -1.0);
    return {axis, cosine, std::sqrt(1 - cosine * cosine)};
  }

  std::vector<Facet> facets_;  ///< In the tree's order.
  Tree tree_;
};

}  // namespace sinew::detail
