#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/triangle_tree.hpp"
#include "sinew/thickness/detail/ball_family.hpp"

namespace sinew::detail {

struct FacetContact {
  Vector3 position = Vector3::Zero();
  double radius = infinity;
};

/// Where a family of tangent balls first meets a side. The balls are nested and convex, so that is
/// where they meet its line, or else at the nearer end.
inline FacetContact side_contact(const BallFamily& family, const Vector3& start,
                                 const Vector3& side) {
  const double length = side.norm();
  const Vector3 along = side / length;
  const Vector3 offset = start - family.anchor;
  const Vector3 across = offset - offset.dot(along) * along;
  const double depth = across.dot(family.direction);
  const double tilt = along.dot(family.direction);
  const double root = std::sqrt(square(depth) + square(tilt) * across.squaredNorm());
  const double radius =
      depth > 0 ? across.squaredNorm() / (depth + root) : (root - depth) / square(tilt);
  if (!(radius < infinity)) {
    return {};
  }
  const Vector3 position =
      start + std::clamp(radius * tilt - offset.dot(along), 0.0, length) * along;
  return {position, radius == 0 && position == family.anchor ? 0 : family.radius_through(position)};
}

/// The same for a whole facet, in closed form.
inline FacetContact facet_contact(const BallFamily& family, const Facet& facet) {
  const double height = facet.height_of(family.anchor);
  const Vector3 away = height > 0 ? Vector3(-facet.normal) : facet.normal;
  const Vector3 chord = away + family.direction;
  const double radius = 2 * std::abs(height) / chord.squaredNorm();
  if (const Vector3 foot = family.anchor + radius * chord;
      radius < infinity && facet.covers(foot)) {
    return {foot, radius};
  }
  FacetContact best;
  for (std::size_t k = 0; k < 3; ++k) {
    const FacetContact own = side_contact(family, facet.corners[k], facet.side(k));
    best = own.radius < best.radius ? own : best;
  }
  return best;
}

/// Shrinks a family's ball to each facet that reaches into it, but for those whose normals have
/// more than a given cosine with the first contact's.
class SphereSearch {
 public:
  std::optional<Facet> touched;

  /// A facet that stands for a convex surface lies below it, which would shrink the ball by far
  /// more than that. So, but on the far side, each is moved out by its entry in `bulges`, if any.
  SphereSearch(BallFamily family, double limit, double cosine, std::span<const double> bulges)
      : family_(std::move(family)),
        ball_(family_.with_radius(limit)),
        cosine_(cosine),
        bulges_(bulges) {}

  [[nodiscard]] const Ball& ball() const { return ball_; }

  [[nodiscard]] bool admits(const NormalCone& cone) const {
    return cosine_ > 1 || cone.least_along(-family_.direction) <= cosine_;
  }

  void visit(const Facet& facet) {
    const double cosine = -facet.normal.dot(family_.direction);
    if (std::abs(facet.height_of(ball_.centre)) >= ball_.radius || cosine > cosine_ ||
        !ball_.contains(facet.nearest(ball_.centre))) {
      return;
    }
    Facet moved = facet;
    for (Vector3& corner : moved.corners) {
      corner += (bulges_.empty() || cosine < -0.5 ? 0 : bulges_[facet.number]) * facet.normal;
    }
    if (const double radius = facet_contact(family_, moved).radius; radius < ball_.radius) {
      touched = moved;
      ball_ = family_.with_radius(radius);
    }
  }

 private:
  BallFamily family_;
  Ball ball_;
  double cosine_;
  std::span<const double> bulges_;
};

/// For each triangle, twice the most by which a surface with the mesh's normals rises above a side.
inline std::vector<double> bulges_of(const Mesh& smooth) {
  std::vector<double> bulges(smooth.triangles.size());
  for (std::size_t k = 0; k < 3 * bulges.size(); ++k) {
    const std::size_t a = smooth.triangles[k / 3][k % 3];
    const std::size_t b = smooth.triangles[k / 3][(k + 1) % 3];
    const double bulge =
        (smooth.normals[a] - smooth.normals[b]).dot(smooth.vertices[a] - smooth.vertices[b]) / 4;
    bulges[k / 3] = std::max(bulges[k / 3], bulge);
  }
  return bulges;
}

}  // namespace sinew::detail
