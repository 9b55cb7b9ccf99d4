#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"

namespace sinew::detail {

/// A graph that grows edge by edge, and names the cycle that each redundant edge closes.
class SpanningForest {
 public:
  /// An edge, by the order in which it was added, taken forwards (1) or backwards (-1).
  struct Step {
    std::size_t edge = 0;
    int sense = 1;
  };
  using Cycle = std::vector<Step>;

  explicit SpanningForest(std::size_t nodes) : sets_(nodes), tree_edges_(nodes) {}

  /// Returns whether the edge joins two components.
  bool add(std::size_t from, std::size_t to) {
    const std::size_t edge = ends_.size();
    ends_.push_back({from, to});
    const bool joins = sets_.unite(from, to);
    if (joins) {
      tree_edges_[from].push_back({edge, -1});
      tree_edges_[to].push_back({edge, 1});
    } else {
      closing_.push_back(edge);
    }
    return joins;
  }

  std::size_t component(std::size_t node) { return sets_.find(node); }

  /// A basis of the cycles: each starts with a redundant edge and returns through the forest.
  [[nodiscard]] std::vector<Cycle> cycles() const {
    const std::vector<Climb> climbs = root_forest();
    std::vector<Cycle> basis;
    for (const std::size_t edge : closing_) {
      Cycle cycle = {{edge, 1}};
      Cycle descent;
      auto [back, front] = ends_[edge];
      while (front != back) {
        if (climbs[front].depth >= climbs[back].depth) {
          cycle.push_back(climbs[front].step);
          front = head(climbs[front].step);
        } else {
          descent.push_back({climbs[back].step.edge, -climbs[back].step.sense});
          back = head(climbs[back].step);
        }
      }
      cycle.insert(cycle.end(), descent.rbegin(), descent.rend());
      basis.push_back(std::move(cycle));
    }
    return basis;
  }

 private:
  /// The step from a node towards the root of its tree. Roots have depth 1.
  struct Climb {
    Step step;
    std::size_t depth = 0;
  };

  [[nodiscard]] std::size_t head(const Step& step) const {
    return ends_[step.edge][step.sense > 0 ? 1 : 0];
  }

  [[nodiscard]] std::vector<Climb> root_forest() const {
    std::vector<Climb> climbs(tree_edges_.size());
    for (std::size_t root = 0; root < climbs.size(); ++root) {
      if (climbs[root].depth > 0) {
        continue;
      }
      climbs[root].depth = 1;
      for (std::vector<std::size_t> open = {root}; !open.empty();) {
        const std::size_t node = open.back();
        open.pop_back();
        for (const Step& arriving : tree_edges_[node]) {
          const std::size_t child = head({arriving.edge, -arriving.sense});
          if (climbs[child].depth == 0) {
            climbs[child] = {arriving, climbs[node].depth + 1};
            open.push_back(child);
          }
        }
      }
    }
    return climbs;
  }

  DisjointSets sets_;
  std::vector<std::array<std::size_t, 2>> ends_;
  std::vector<std::vector<Step>> tree_edges_;  ///< The steps that arrive at each node.
  std::vector<std::size_t> closing_;
};

}  // namespace sinew::detail
