#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/skeleton/detail/nerve/crossings.hpp"
#include "sinew/skeleton/detail/nerve/weld.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

namespace sinew::detail::nerve {

/// The distinct edges (`size` 2) or triangular faces (`size` 3) of the pieces.
class Sides {
 public:
  Sides(const WeldedPieces& pieces, int size) {
    for (const Indices& corners : pieces.corners_of) {
      add_subsets(corners, size);
    }
    std::sort(corners_.begin(), corners_.end());
    corners_.erase(std::unique(corners_.begin(), corners_.end()), corners_.end());
    simplices_ = pieces.spans(corners_);
    tree_ = tree_of(simplices_);
  }

  [[nodiscard]] std::size_t size() const { return corners_.size(); }
  [[nodiscard]] const Indices& corners(std::size_t k) const { return corners_[k]; }
  [[nodiscard]] const Simplex& operator[](std::size_t k) const { return simplices_[k]; }

  /// The sides whose boxes come within `tolerance` of that of `simplex`. They are sorted, since
  /// the tree's own order depends on the axes.
  [[nodiscard]] Indices around(const Simplex& simplex, double tolerance) const {
    Indices found;
    tree_.for_each_overlap(padded(simplex.bounds(), tolerance),
                           [&](std::size_t k) { found.push_back(k); });
    std::sort(found.begin(), found.end());
    return found;
  }

 private:
  void add_subsets(const Indices& corners, int size) {
    for (unsigned mask = 1; mask < (1U << corners.size()); ++mask) {
      if (std::popcount(mask) != size) {
        continue;
      }
      Indices& subset = corners_.emplace_back();
      for (std::size_t k = 0; k < corners.size(); ++k) {
        if ((mask & (1U << k)) != 0) {
          subset.push_back(corners[k]);
        }
      }
    }
  }

  std::vector<Indices> corners_;
  std::vector<Simplex> simplices_;
  BoxTree tree_;
};

inline void append(std::vector<Vector3>& points, const std::optional<Vector3>& point) {
  if (point) {
    points.push_back(*point);
  }
}

/// Appends the points where edges cross edges or pierce faces. Two that share a corner cannot
/// cross anywhere else.
inline void add_edge_crossings(const Sides& edges, const Sides& faces, double tolerance,
                               std::vector<Vector3>& points) {
  for (std::size_t k = 0; k < edges.size(); ++k) {
    for (const std::size_t other : edges.around(edges[k], tolerance)) {
      if (other > k && !share_a_member(edges.corners(k), edges.corners(other))) {
        append(points, edge_crossing(edges[k], edges[other], tolerance));
      }
    }
    for (const std::size_t face : faces.around(edges[k], tolerance)) {
      if (!share_a_member(edges.corners(k), faces.corners(face))) {
        append(points, face_crossing(edges[k], faces[face], tolerance));
      }
    }
  }
}

/// Appends the points where the intersection of two faces pierces a third.
inline void add_triple_points(const Sides& faces, double tolerance, std::vector<Vector3>& points) {
  for (std::size_t k = 0; k < faces.size(); ++k) {
    for (const std::size_t second : faces.around(faces[k], tolerance)) {
      const std::optional<Simplex> line =
          second > k ? face_intersection(faces[k], faces[second], tolerance) : std::nullopt;
      if (!line) {
        continue;
      }
      for (const std::size_t third : faces.around(*line, tolerance)) {
        if (third != k && third != second) {
          append(points, face_crossing(*line, faces[third], tolerance));
        }
      }
    }
  }
}

/// Points on the skeleton, among which is one in each non-empty intersection of pieces.
///
/// Such an intersection is a convex polytope, and each of its vertices is a corner, a crossing of
/// an edge with an edge or a face, or a point where three faces meet. The corners come first.
inline std::vector<Vector3> witnesses(const WeldedPieces& pieces, double tolerance) {
  const Sides edges(pieces, 2);
  const Sides faces(pieces, 3);
  std::vector<Vector3> points = pieces.corners;
  add_edge_crossings(edges, faces, tolerance, points);
  add_triple_points(faces, tolerance, points);
  return points;
}

}  // namespace sinew::detail::nerve
