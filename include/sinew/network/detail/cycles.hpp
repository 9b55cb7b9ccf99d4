#pragma once

#include <algorithm>
#include <cstddef>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "sinew/network/detail/graph.hpp"
#include "sinew/skeleton/detail/nerve/reduction.hpp"

namespace sinew::detail {

/// The parts and loops of a graph, some of whose cycles are filled by faces. Each link outside a
/// spanning forest closes one fundamental cycle, and any cycle is the sum of those that it holds.
class Cycles {
 public:
  Cycles(const Graph& graph, std::span<const LinkList> fillings)
      : graph_(&graph),
        branches_(graph.network().nodes.size()),
        numbers_(graph.network().links.size(), nothing),
        known_(numbers_.size()) {
    for (std::size_t root = 0; root < branches_.size(); ++root) {
      if (branches_[root].part == nothing) {
        grow_tree(root);
      }
    }
    betti_[1] = static_cast<int>(closing_.size());
    for (const LinkList& filling : fillings) {
      const bool closes_a_loop = add(filling);
      betti_[closes_a_loop ? 1 : 2] += closes_a_loop ? -1 : 1;
    }
  }

  [[nodiscard]] const Betti& betti() const { return betti_; }
  [[nodiscard]] std::size_t part_of(std::size_t node) const { return branches_[node].part; }

  [[nodiscard]] std::vector<LinkList> fundamental() const {
    std::vector<LinkList> cycles;
    cycles.reserve(closing_.size());
    for (const std::size_t link : closing_) {
      LinkList& cycle = cycles.emplace_back(1, link);
      for (auto [a, b] = graph_->network().links[link].nodes; a != b;) {
        std::size_t& deeper = branches_[a].depth > branches_[b].depth ? a : b;
        cycle.push_back(branches_[deeper].link);
        deeper = graph_->across(cycle.back(), deeper);
      }
    }
    return cycles;
  }

  /// Whether a cycle is no sum of the fillings and of those that were added before.
  bool add(const LinkList& cycle) {
    nerve::Indices column;
    for (const std::size_t link : cycle) {
      if (numbers_[link] != nothing) {
        column.push_back(numbers_[link]);
      }
    }
    std::sort(column.begin(), column.end());
    known_.append(std::move(column));
    return !known_.vanished(added_++);
  }

 private:
  struct Branch {
    std::size_t part = nothing;
    std::size_t link = nothing;  ///< Towards the root.
    std::size_t depth = 0;
  };

  void grow_tree(std::size_t root) {
    branches_[root].part = static_cast<std::size_t>(betti_[0]++);
    std::vector<std::size_t> queue = {root};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const std::size_t node = queue[next];
      for (const std::size_t link : graph_->links_at(node)) {
        const std::size_t other = graph_->across(link, node);
        if (branches_[other].part == nothing) {
          branches_[other] = {branches_[node].part, link, branches_[node].depth + 1};
          queue.push_back(other);
        } else if (link != branches_[node].link && numbers_[link] == nothing) {
          numbers_[link] = closing_.size();
          closing_.push_back(link);
        }
      }
    }
  }

  const Graph* graph_;
  std::vector<Branch> branches_;
  std::vector<std::size_t> numbers_;  ///< Of the links that close cycles.
  LinkList closing_;
  nerve::Reduction known_;
  std::size_t added_ = 0;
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
    Graph::Way way = graph.shortest_way(link.nodes[0], link.nodes[1], longest, k);
    way.links.push_back(k);
    std::sort(way.links.begin(), way.links.end());
    if (way.length < infinity && seen.insert(way.links).second) {
      found.emplace_back(way.length + network.length(link), std::move(way.links));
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
