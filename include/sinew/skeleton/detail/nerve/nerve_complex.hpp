#pragma once

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/skeleton/detail/nerve/cell_complex.hpp"
#include "sinew/skeleton/detail/nerve/cover.hpp"
#include "sinew/skeleton/detail/nerve/homology.hpp"
#include "sinew/skeleton/detail/nerve/overlaps.hpp"
#include "sinew/skeleton/detail/nerve/weld.hpp"

namespace sinew::detail::nerve {

/// A length, then two places in a list of nodes.
using Shortcut = std::tuple<double, std::size_t, std::size_t>;

/// Shortcuts from each node to the next `window`, in order of distance from an extreme node;
/// shortest first. On a line a window of 1 gives the minimum spanning tree.
inline std::vector<Shortcut> shortcuts(const CellComplex& complex, const Indices& nodes,
                                       std::size_t window) {
  const auto order_from = [&](std::size_t origin) {
    std::vector<double> lengths;
    lengths.reserve(nodes.size());
    for (const std::size_t node : nodes) {
      lengths.push_back(complex.length(origin, node));
    }
    return ascending_order(lengths);
  };
  const Indices order = order_from(nodes[order_from(nodes.front()).back()]);

  std::vector<Shortcut> result;
  for (std::size_t i = 0; i < order.size(); ++i) {
    for (std::size_t j = i + 1; j < order.size() && j <= i + window; ++j) {
      result.emplace_back(complex.length(nodes[order[i]], nodes[order[j]]), order[i], order[j]);
    }
  }
  std::sort(result.begin(), result.end());
  return result;
}

/// Adds short edges until the overlap is connected, by Kruskal's method.
inline void connect(GrowingComplex& growing, const Overlap& overlap, bool is_straight) {
  constexpr std::size_t wide_window = 32;
  const Indices& nodes = overlap.nodes;
  const Selection selection = growing.cells_on(nodes);
  DisjointSets components(nodes.size());
  std::size_t missing = nodes.size() - 1;
  for (const std::size_t edge : selection[1]) {
    const Indices& ends = growing.complex().edges()[edge].boundary;
    if (components.unite(place_in(nodes, ends[0]), place_in(nodes, ends[1]))) {
      --missing;
    }
  }
  if (missing == 0) {
    return;
  }
  if (nodes.size() == 2) {
    growing.add(1, {nodes, overlap.piece});
    return;
  }
  const std::size_t window = is_straight ? 1 : wide_window;
  for (const auto& [length, a, b] : shortcuts(growing.complex(), nodes, window)) {
    if (components.unite(a, b)) {
      growing.add(1, {{nodes[a], nodes[b]}, overlap.piece});
    }
  }
}

/// Adds a face for each loop of a connected overlap.
inline void fill_loops(GrowingComplex& growing, const Overlap& overlap) {
  const Selection selection = growing.cells_on(overlap.nodes);
  const bool is_tree = selection[1].size() + 1 == selection[0].size();
  if (is_tree) {
    return;
  }
  const CellComplex part = subcomplex(growing.complex(), selection);
  for (const Indices& loop : Homology(part).loops()) {
    growing.add(2, {renamed(loop, selection[1]), overlap.piece});
  }
}

/// Adds a solid for each void of a connected overlap without loops.
inline void fill_voids(GrowingComplex& growing, const Overlap& overlap) {
  const Selection selection = growing.cells_on(overlap.nodes);
  // By Euler's formula, vertices - edges + faces = 1 + the number of closed shells.
  if (selection[0].size() + selection[2].size() == selection[1].size() + 1) {
    return;
  }
  const CellComplex part = subcomplex(growing.complex(), selection);
  for (const Indices& shell : Homology(part).shells()) {
    growing.add(3, {renamed(shell, selection[2]), overlap.piece});
  }
}

/// A small complex on the cover's nodes that has the homology of the union of the pieces, up to
/// dimension 2, and whose every cell lies in one piece.
///
/// The pieces are convex, so their union has the homology of their nerve. So has any complex in
/// which the cells on each piece have no gaps, loops or voids, those on each two pieces no gaps or
/// loops, and those on each three no gaps (Björner, "Nerves, fibers and homotopy groups", 2003;
/// for homology, Meshulam, "The clique complex and hypergraph matching", 2001). Cells are added
/// only as those conditions demand. A graph or a triangle mesh comes out much as it went in, where
/// the nerve itself would need n⁴ / 24 cells for n pieces around one corner.
inline CellComplex nerve_complex(const WeldedPieces& pieces, const Cover& cover, double tolerance) {
  const std::vector<Overlap> singles = whole_pieces(cover);
  const std::vector<Overlap> pairs = with_one_more_piece(cover, singles);
  const std::vector<Overlap> triples = with_one_more_piece(cover, pairs);

  GrowingComplex growing(cover.nodes, tolerance);
  for (const Overlap& overlap : triples) {
    connect(growing, overlap, pieces.corners_of[overlap.piece].size() == 2);
  }
  for (const Overlap& overlap : pairs) {
    fill_loops(growing, overlap);
  }
  for (const Overlap& overlap : singles) {
    fill_voids(growing, overlap);
  }
  return std::move(growing).release();
}

}  // namespace sinew::detail::nerve
