#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/skeleton/detail/nerve/weld.hpp"
#include "sinew/skeleton/detail/nerve/witnesses.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

namespace sinew::detail::nerve {

/// Which pieces meet, and where: a set of pieces meets if some node lies on them all. Every piece
/// has a node. After this, geometry only chooses among answers and decides none.
struct Cover {
  std::vector<Vector3> nodes;
  std::vector<Indices> pieces_at;  ///< For each node, sorted.
  std::vector<Indices> nodes_on;   ///< For each piece, sorted.
};

/// A piece that misses a node by less than this many tolerances may still be counted in.
inline constexpr double near_miss_reach = 3;

/// Counts a piece in at a node that it nearly reaches if it touches every piece there anyway.
///
/// Where a gap hovers around the tolerance, as between the chords of two tangent arcs, a sharp cut
/// would leave a ladder of sliver loops. This fills them, and joins no two pieces that were apart.
inline void fill_slivers(Cover& cover, const std::vector<Indices>& near_misses) {
  for (std::size_t node = 0; node < cover.nodes.size(); ++node) {
    Indices& present = cover.pieces_at[node];
    for (const std::size_t piece : near_misses[node]) {
      const auto touches = [&](std::size_t other) {
        return share_a_member(cover.nodes_on[piece], cover.nodes_on[other]);
      };
      if (!contains(present, piece) && std::all_of(present.begin(), present.end(), touches)) {
        present.insert(std::lower_bound(present.begin(), present.end(), piece), piece);
      }
    }
  }
  cover.nodes_on = transposed(cover.pieces_at, cover.nodes_on.size());
}

/// Whether another node lies on all the pieces that this one does. Of equals, the first stays.
inline bool is_redundant(const Cover& cover, std::size_t node) {
  const Indices& own = cover.pieces_at[node];
  if (own.empty()) {
    return true;
  }
  const std::size_t sparsest =
      *std::min_element(own.begin(), own.end(), [&](std::size_t a, std::size_t b) {
        return cover.nodes_on[a].size() < cover.nodes_on[b].size();
      });
  const Indices& rivals = cover.nodes_on[sparsest];
  return std::any_of(rivals.begin(), rivals.end(), [&](std::size_t rival) {
    const Indices& theirs = cover.pieces_at[rival];
    const bool outranks =
        theirs.size() > own.size() || (theirs.size() == own.size() && rival < node);
    return outranks && std::includes(theirs.begin(), theirs.end(), own.begin(), own.end());
  });
}

inline Cover without_redundant_nodes(const Cover& cover) {
  Cover kept;
  for (std::size_t node = 0; node < cover.nodes.size(); ++node) {
    if (!is_redundant(cover, node)) {
      kept.nodes.push_back(cover.nodes[node]);
      kept.pieces_at.push_back(cover.pieces_at[node]);
    }
  }
  kept.nodes_on = transposed(kept.pieces_at, cover.nodes_on.size());
  return kept;
}

/// Gathers the witnesses into nodes, each on all the pieces within `tolerance` of its witnesses.
inline Cover find_cover(const WeldedPieces& pieces, double tolerance) {
  const std::vector<Simplex> simplices = pieces.spans(pieces.corners_of);
  const BoxTree tree = tree_of(simplices);
  const std::vector<Vector3> points = witnesses(pieces, tolerance);
  Clusters clusters = cluster(points, tolerance);
  const std::size_t node_count = clusters.centres.size();

  Cover cover{std::move(clusters.centres), std::vector<Indices>(node_count), {}};
  std::vector<Indices> near_misses(node_count);
  for (std::size_t k = 0; k < points.size(); ++k) {
    const std::size_t node = clusters.of_point[k];
    const Ball reach{points[k], near_miss_reach * tolerance};
    tree.for_each_overlap(reach.bounds(), [&](std::size_t piece) {
      const double distance = distance_to(simplices[piece], points[k]);
      if (distance <= tolerance) {
        cover.pieces_at[node].push_back(piece);
      } else if (distance <= reach.radius) {
        near_misses[node].push_back(piece);
      }
    });
    sort_unique(cover.pieces_at[node]);
    sort_unique(near_misses[node]);
  }
  cover.nodes_on = transposed(cover.pieces_at, pieces.size());
  fill_slivers(cover, near_misses);
  return without_redundant_nodes(cover);
}

}  // namespace sinew::detail::nerve
