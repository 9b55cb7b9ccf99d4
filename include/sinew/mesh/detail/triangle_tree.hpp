#pragma once

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/mesh/detail/facet.hpp"
#include "sinew/mesh/mesh.hpp"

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
    facets_.reserve(mesh.triangles.size());
    for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
      if (const Facet facet = facet_of(mesh, k); !facet.normal.isZero(0)) {
        facets_.push_back(facet);
      }
    }
    if (!facets_.empty()) {
      nodes_.resize(1);
      build(0, 0, facets_.size());
    }
  }

  [[nodiscard]] bool empty() const { return facets_.empty(); }

  [[nodiscard]] MeshFoot nearest(const Vector3& point) const {
    FootSearch found{point};
    search(found);
    return found.foot;
  }

  /// Goes depth first, into the box that is nearer to the ball's centre.
  template <FacetSearch Search>
  void search(Search& search) const {
    std::array<std::size_t, 64> pending;  // Halving cannot go deeper.
    pending[0] = 0;
    for (std::size_t count = empty() ? 0 : 1; count > 0;) {
      const Node* node = &nodes_[pending[--count]];
      const Ball ball = search.ball();
      const double reach = square(ball.radius);
      double gap = node->squared_distance(ball.centre);
      while (gap < reach && search.admits(node->normals)) {
        if (node->count > 0) {
          for (const Facet& facet : std::span(facets_).subspan(node->first, node->count)) {
            search.visit(facet);
          }
          break;
        }
        const double left = nodes_[node->first].squared_distance(ball.centre);
        const double right = nodes_[node->first + 1].squared_distance(ball.centre);
        const std::size_t nearer = right < left ? 1 : 0;
        if (std::max(left, right) < reach) {
          pending[count++] = node->first + 1 - nearer;
        }
        node = &nodes_[node->first + nearer];
        gap = std::min(left, right);
      }
    }
  }

 private:
  static constexpr std::size_t leaf_size = 6;

  struct Node {
    OrientedBox box;
    NormalCone normals;
    std::uint32_t first = 0;  ///< Of its facets, or of its two children.
    std::uint32_t count = 0;  ///< Of its facets, if it is a leaf.

    [[nodiscard]] double squared_distance(const Vector3& point) const {
      return (box.to_local(point).cwiseAbs() - box.half).cwiseMax(0.0).squaredNorm();
    }
  };

  struct FootSearch {
    Vector3 point;
    MeshFoot foot{};

    [[nodiscard]] Ball ball() const { return {point, foot.distance}; }
    static bool admits(const NormalCone& /*cone*/) { return true; }

    void visit(const Facet& facet) {
      if (std::abs(facet.height_of(point)) >= foot.distance) {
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

  /// The axis of the box along which the facets' middles spread most.
  static Vector3 widest_axis(std::span<const Facet> facets, const OrientedBox& box) {
    Box middles;
    for (const Facet& facet : facets) {
      middles.extend(box.to_local(facet.centroid()));
    }
    Eigen::Index axis = 0;
    middles.sizes().maxCoeff(&axis);
    return box.axes.col(axis);
  }

  void build(std::size_t self, std::size_t first, std::size_t count) {
    const std::span<Facet> facets = std::span(facets_).subspan(first, count);
    const bool is_leaf = count <= leaf_size;
    const std::size_t children = nodes_.size();
    nodes_[self] = {box_around(facets), cone_around(facets),
                    static_cast<std::uint32_t>(is_leaf ? first : children),
                    static_cast<std::uint32_t>(is_leaf ? count : 0)};
    if (is_leaf) {
      return;
    }
    const Vector3 axis = widest_axis(facets, nodes_[self].box);
    const std::size_t half = count / 2;
    std::ranges::nth_element(facets, facets.begin() + static_cast<std::ptrdiff_t>(half), {},
                             [&](const Facet& facet) { return axis.dot(facet.centroid()); });
    nodes_.resize(children + 2);
    build(children, first, half);
    build(children + 1, first + half, count - half);
  }

  std::vector<Facet> facets_;
  std::vector<Node> nodes_;
};

}  // namespace sinew::detail
