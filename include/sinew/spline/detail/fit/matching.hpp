#pragma once

#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/edge_map.hpp"

namespace sinew::detail::fit {

/// Pairs every triangle of a closed mesh with a neighbour, which Petersen's theorem says can be
/// done, by Edmonds's blossom algorithm. It changes few of the pairs that it is given.
class Matching {
 public:
  /// `mates` has `no_index` for each triangle that is still single.
  static std::vector<Index> complete(const std::vector<Face>& neighbours,
                                     std::vector<Index> mates) {
    Matching matching(neighbours, std::move(mates));
    for (Index root = 0; root < neighbours.size(); ++root) {
      if (matching.mates_[root] == no_index) {
        matching.augment_from(root);
      }
    }
    return std::move(matching.mates_);
  }

 private:
  Matching(const std::vector<Face>& neighbours, std::vector<Index> mates)
      : neighbours_(&neighbours), mates_(std::move(mates)), bases_(mates_.size()) {}

  void augment_from(Index root) {
    parents_.assign(mates_.size(), no_index);
    is_outer_.assign(mates_.size(), false);
    std::iota(bases_.begin(), bases_.end(), Index{0});
    queue_.clear();
    add_outer(root);
    for (std::size_t next = 0; next < queue_.size();) {
      const Index from = queue_[next++];
      for (const Index to : (*neighbours_)[from]) {
        if (bases_[from] == bases_[to] || mates_[from] == to) {
          continue;
        }
        if (is_outer_[to]) {
          shrink_blossom(from, to);
        } else if (parents_[to] == no_index) {
          parents_[to] = from;
          if (mates_[to] == no_index) {
            flip_path(to);
            return;
          }
          add_outer(mates_[to]);
        }
      }
    }
  }

  void add_outer(Index vertex) {
    is_outer_[vertex] = true;
    queue_.push_back(vertex);
  }

  void flip_path(Index end) {
    while (end != no_index) {
      const Index parent = parents_[end];
      mates_[end] = parent;
      end = std::exchange(mates_[parent], end);
    }
  }

  /// The base of the blossom above another, or `no_index` at the root.
  [[nodiscard]] Index above(Index base) const {
    return mates_[base] == no_index ? no_index : bases_[parents_[mates_[base]]];
  }

  /// An edge between two outer vertices closes an odd cycle, all of whose vertices become outer.
  void shrink_blossom(Index a, Index b) {
    std::vector<bool> is_marked(mates_.size());
    for (Index step = bases_[a]; step != no_index; step = above(step)) {
      is_marked[step] = true;
    }
    Index base = bases_[b];
    while (!is_marked[base]) {
      base = above(base);
    }
    is_marked.assign(mates_.size(), false);
    for (auto [vertex, child] : {std::pair(a, b), std::pair(b, a)}) {
      for (; bases_[vertex] != base; vertex = parents_[child]) {
        is_marked[bases_[vertex]] = is_marked[bases_[mates_[vertex]]] = true;
        parents_[vertex] = std::exchange(child, mates_[vertex]);
      }
    }
    for (Index vertex = 0; vertex < mates_.size(); ++vertex) {
      if (is_marked[bases_[vertex]]) {
        bases_[vertex] = base;
        if (!is_outer_[vertex]) {
          add_outer(vertex);
        }
      }
    }
  }

  const std::vector<Face>* neighbours_;
  std::vector<Index> mates_;
  std::vector<Index> bases_;
  std::vector<Index> parents_;
  std::vector<bool> is_outer_;
  std::vector<Index> queue_;
};

}  // namespace sinew::detail::fit
