#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/geometry/detail/reduction.hpp"
#include "sinew/geometry/detail/shortest_paths.hpp"
#include "sinew/skeleton/detail/nerve/cell_complex.hpp"

namespace sinew::detail::nerve {

/// Those edges of a complex that have been added so far. The complex must outlive this object.
class EdgeGraph {
 public:
  explicit EdgeGraph(const CellComplex& complex)
      : complex_(&complex), steps_(complex.points.size()) {}

  void add(std::size_t edge) {
    const Indices& ends = complex_->edges()[edge].boundary;
    const double length = complex_->length(ends[0], ends[1]);
    steps_[ends[0]].push_back({ends[1], edge, length});
    steps_[ends[1]].push_back({ends[0], edge, length});
  }

  [[nodiscard]] ShortestPaths search(std::size_t source, std::size_t target) const {
    return {source, target, infinity, [&](std::size_t vertex, ShortestPaths& paths) {
              for (const Step& step : steps_[vertex]) {
                paths.step(step.next, step.edge, step.length);
              }
            }};
  }

 private:
  struct Step {
    std::size_t next = 0;
    std::size_t edge = 0;
    double length = 0;
  };

  const CellComplex* complex_;
  std::vector<std::vector<Step>> steps_;
};

/// The place of each vertex when every component is grown outwards from its first vertex.
inline Indices growth_ranks(const CellComplex& complex) {
  EdgeGraph graph(complex);
  for (std::size_t edge = 0; edge < complex.edges().size(); ++edge) {
    graph.add(edge);
  }
  Indices rank(complex.points.size(), no_position);
  std::size_t next = 0;
  for (std::size_t seed = 0; seed < rank.size(); ++seed) {
    if (rank[seed] == no_position) {
      const ShortestPaths paths = graph.search(seed, no_position);
      for (const std::size_t vertex : paths.reached()) {
        rank[vertex] = next++;
      }
    }
  }
  return rank;
}

/// The cells in the order in which their last sides appear, and then their first sides.
inline Indices growth_order(const std::vector<Cell>& cells, const Indices& side_ranks) {
  std::vector<std::pair<std::size_t, std::size_t>> keys(cells.size(), {0, no_position});
  for (std::size_t k = 0; k < cells.size(); ++k) {
    auto& [last, first] = keys[k];
    for (const std::size_t side : cells[k].boundary) {
      last = std::max(last, side_ranks[side]);
      first = std::min(first, side_ranks[side]);
    }
  }
  return ascending_order(keys);
}

/// Bases of a complex's first and second homology modulo 2. The complex must outlive this object.
///
/// Cells enter as a front that spreads from one vertex, so a cycle closes soon after it opens: the
/// matrices stay sparse and the cycles small.
class Homology {
 public:
  explicit Homology(const CellComplex& complex)
      : complex_(&complex),
        edge_order_(growth_order(complex.edges(), growth_ranks(complex))),
        faces_(complex.edges().size()),
        solids_(complex.faces().size()) {
    const Indices edge_ranks = ranks(edge_order_);
    face_order_ = growth_order(complex.faces(), edge_ranks);
    const Indices face_ranks = ranks(face_order_);
    for (const std::size_t solid : growth_order(complex.solids(), face_ranks)) {
      solids_.append(renamed(complex.solids()[solid].boundary, face_ranks));
    }
    // A face that is a solid's pivot is known to vanish (Chen and Kerber, "Persistent homology
    // computation with a twist", 2011).
    for (std::size_t rank = 0; rank < face_order_.size(); ++rank) {
      const Cell& face = complex.faces()[face_order_[rank]];
      faces_.append(solids_.is_pivot(rank) ? Indices{} : renamed(face.boundary, edge_ranks));
    }
  }

  /// Each loop is its edges in order, starting from the first end of the last edge.
  ///
  /// An edge that closes a cycle and is no face's pivot stands for one class. Any cycle of it and
  /// earlier edges will do for a basis, so the shortest is taken.
  [[nodiscard]] std::vector<Indices> loops() const {
    std::vector<Indices> result;
    DisjointSets components(complex_->points.size());
    EdgeGraph graph(*complex_);
    for (std::size_t rank = 0; rank < edge_order_.size(); ++rank) {
      const std::size_t edge = edge_order_[rank];
      const Indices& ends = complex_->edges()[edge].boundary;
      if (!components.unite(ends[0], ends[1]) && !faces_.is_pivot(rank)) {
        result.push_back(graph.search(ends[1], ends[0]).edges_from(ends[0]));
        result.back().push_back(edge);
      }
      graph.add(edge);
    }
    return result;
  }

  /// Each shell is its sorted faces.
  [[nodiscard]] std::vector<Indices> shells() const {
    std::vector<Indices> result;
    for (std::size_t rank = 0; rank < face_order_.size(); ++rank) {
      if (faces_.vanished(rank) && !solids_.is_pivot(rank)) {
        result.push_back(renamed(faces_.combination(rank), face_order_));
      }
    }
    return result;
  }

 private:
  const CellComplex* complex_;
  Indices edge_order_;
  Indices face_order_;
  Reduction faces_;
  Reduction solids_;
};

}  // namespace sinew::detail::nerve
