#pragma once

#include <algorithm>
#include <cstddef>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/reduction.hpp"
#include "sinew/geometry/detail/spanning_forest.hpp"
#include "sinew/skeleton/detail/graph.hpp"

namespace sinew::detail {

/// The parts and loops of a graph, some of whose cycles are filled by faces. Each link outside a
/// spanning forest closes one fundamental cycle, and any cycle is the sum of those that it holds.
class Cycles {
 public:
  Cycles(const Graph& graph, std::span<const LinkList> fillings)
      : forest_(graph.network().nodes.size()),
        parts_(graph.network().nodes.size(), no_position),
        numbers_(graph.network().links.size(), no_position),
        known_(numbers_.size()) {
    std::vector<bool> is_added(numbers_.size());
    for (std::size_t root = 0; root < parts_.size(); ++root) {
      if (parts_[root] == no_position) {
        grow_tree(graph, root, is_added);
      }
    }
    for (const LinkList& filling : fillings) {
      const bool closes_a_loop = add(filling);
      betti_[closes_a_loop ? 1 : 2] += closes_a_loop ? -1 : 1;
    }
  }

  [[nodiscard]] const Betti& betti() const { return betti_; }
  [[nodiscard]] std::size_t part_of(std::size_t node) const { return parts_[node]; }

  [[nodiscard]] std::vector<LinkList> fundamental() const {
    std::vector<LinkList> cycles;
    for (const SpanningForest::Cycle& steps : forest_.cycles()) {
      LinkList& cycle = cycles.emplace_back();
      for (const SpanningForest::Step& step : steps) {
        cycle.push_back(order_[step.edge]);
      }
    }
    return cycles;
  }

  /// Whether a cycle is no sum of the fillings and of those that were added before.
  bool add(const LinkList& cycle) {
    Indices column = renamed(cycle, numbers_);
    std::erase(column, no_position);
    return known_.append(std::move(column));
  }

 private:
  /// Breadth first, which keeps the fundamental cycles short.
  void grow_tree(const Graph& graph, std::size_t root, std::vector<bool>& is_added) {
    Indices queue = {root};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const std::size_t node = queue[next];
      parts_[node] = static_cast<std::size_t>(betti_[0]);
      for (const std::size_t link : graph.links_at(node)) {
        if (is_added[link]) {
          continue;
        }
        is_added[link] = true;
        order_.push_back(link);
        if (forest_.add(node, graph.across(link, node))) {
          queue.push_back(graph.across(link, node));
        } else {
          numbers_[link] = static_cast<std::size_t>(betti_[1]++);
        }
      }
    }
    ++betti_[0];
  }

  SpanningForest forest_;
  LinkList order_;  ///< The link of each edge of the forest.
  Indices parts_;
  Indices numbers_;  ///< Of the links that close cycles.
  Reduction known_;
  Betti betti_{};
};

/// The shortest cycle through each link, if it is no more than `most` times as long as the link is
/// thick. The shortest come first.
inline std::vector<LinkList> short_cycles(const Graph& graph, double most) {
  const Network& network = graph.network();
  std::set<LinkList> seen;
  std::vector<std::pair<double, LinkList>> found;
  for (std::size_t k = 0; k < network.links.size(); ++k) {
    const Network::Link& link = network.links[k];
    const auto passes = [&](std::size_t node) { return graph.links_at(node).size() == 2; };
    if (k > 0 && network.links[k - 1].nodes[1] == link.nodes[0] && passes(link.nodes[0])) {
      continue;  // It is on the same cycles as the last.
    }
    const double longest = most * strut_of(network, link).thickest();
    const ShortestPaths paths = graph.search(link.nodes[0], link.nodes[1], longest, k);
    const double length = paths.distance(link.nodes[1]) + network.length(link);
    LinkList cycle = paths.edges_from(link.nodes[1]);
    cycle.push_back(k);
    std::sort(cycle.begin(), cycle.end());
    if (length < infinity && seen.insert(cycle).second) {
      found.emplace_back(length, std::move(cycle));
    }
  }
  std::sort(found.begin(), found.end());
  std::vector<LinkList> cycles;
  cycles.reserve(found.size());
  for (auto& [length, cycle] : found) {
    cycles.push_back(std::move(cycle));
  }
  return cycles;
}

}  // namespace sinew::detail
