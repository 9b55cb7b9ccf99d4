#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/skeleton/simplex.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail::nerve {

struct Clusters {
  std::vector<Vector3> centres;
  Indices of_point;
};

/// The groups of `weld_points`, numbered from 0.
inline Clusters cluster(const std::vector<Vector3>& points, double radius) {
  Clusters clusters{{}, weld_points(points, radius)};
  for (std::size_t k = 0; k < points.size(); ++k) {
    std::size_t& own = clusters.of_point[k];
    if (own == k) {
      own = clusters.centres.size();
      clusters.centres.push_back(points[k]);
    } else {
      own = clusters.of_point[own];
    }
  }
  return clusters;
}

inline std::vector<Vector3> all_corners(const std::vector<Piece>& pieces) {
  std::vector<Vector3> points;
  for (const Piece& piece : pieces) {
    points.insert(points.end(), piece.simplex.corners().begin(), piece.simplex.corners().end());
  }
  return points;
}

/// Distinct simplices over shared corners.
struct WeldedPieces {
  std::vector<Vector3> corners;
  std::vector<Indices> corners_of;     ///< For each simplex, its sorted corners.
  std::vector<Indices> primitives_of;  ///< For each simplex, the primitives that gave it.

  [[nodiscard]] std::size_t size() const { return corners_of.size(); }

  /// The simplex on one to four of the corners.
  [[nodiscard]] Simplex span(const Indices& chosen) const {
    const auto corner = [&](std::size_t k) -> const Vector3& { return corners[chosen[k]]; };
    switch (chosen.size()) {
      case 1:
        return {corner(0)};
      case 2:
        return {corner(0), corner(1)};
      case 3:
        return {corner(0), corner(1), corner(2)};
      default:
        return {corner(0), corner(1), corner(2), corner(3)};
    }
  }

  [[nodiscard]] std::vector<Simplex> spans(const std::vector<Indices>& choices) const {
    std::vector<Simplex> simplices;
    simplices.reserve(choices.size());
    for (const Indices& chosen : choices) {
      simplices.push_back(span(chosen));
    }
    return simplices;
  }
};

/// Snaps together corners within `radius` and merges the pieces that then coincide. However fine
/// the detail, only a bounded number of small pieces is left in any ball of that size.
inline WeldedPieces weld(const std::vector<Piece>& pieces, double radius) {
  Clusters clusters = cluster(all_corners(pieces), radius);

  std::vector<Indices> snapped;
  snapped.reserve(pieces.size());
  const std::size_t* next = clusters.of_point.data();
  for (const Piece& piece : pieces) {
    sort_unique(snapped.emplace_back(next, next + piece.simplex.size()));
    next += piece.simplex.size();
  }

  WeldedPieces welded{std::move(clusters.centres), {}, {}};
  for (const std::size_t k : ascending_order(snapped)) {
    if (welded.corners_of.empty() || welded.corners_of.back() != snapped[k]) {
      welded.corners_of.push_back(std::move(snapped[k]));
      welded.primitives_of.emplace_back();
    }
    welded.primitives_of.back().push_back(pieces[k].primitive);
  }
  return welded;
}

}  // namespace sinew::detail::nerve
