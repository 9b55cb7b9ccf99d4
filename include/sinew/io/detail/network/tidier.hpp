#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <tuple>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/io/detail/network/corners.hpp"
#include "sinew/io/detail/network/weld.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew::detail {

template <class T>
concept LinkOrFace = std::same_as<T, Network::Link> || std::same_as<T, Network::Face>;

/// Of the parts that have the same nodes, keeps the thickest. Returns how many are dropped.
template <LinkOrFace Part>
std::size_t drop_repeated_parts(std::vector<Part>& parts) {
  using Key = std::tuple<decltype(Part::nodes), double, std::size_t>;
  std::vector<Key> keys;
  keys.reserve(parts.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    auto nodes = parts[k].nodes;
    std::sort(nodes.begin(), nodes.end());
    keys.emplace_back(nodes, -std::reduce(parts[k].radii.begin(), parts[k].radii.end()), k);
  }
  std::sort(keys.begin(), keys.end());
  std::vector<bool> repeats(parts.size());
  for (std::size_t k = 1; k < keys.size(); ++k) {
    repeats[std::get<2>(keys[k])] = std::get<0>(keys[k]) == std::get<0>(keys[k - 1]);
  }
  std::size_t kept = 0;
  for (std::size_t k = 0; k < parts.size(); ++k) {
    if (!repeats[k]) {
      parts[kept++] = parts[k];
    }
  }
  parts.resize(kept);
  return repeats.size() - kept;
}

/// Removes and merges the nodes of a network, and remembers which may stand alone.
class NodeTidier {
 public:
  NodeTidier(Network& network, const std::vector<std::size_t>& points)
      : network_(network), notes_(network.nodes.size()) {
    const bool has_only_nodes = network.links.empty() && network.faces.empty();
    for (std::size_t k = 0; k < notes_.size(); ++k) {
      notes_[k].may_stand_alone = has_only_nodes || network.nodes[k].ball > 0;
    }
    for (const std::size_t point : points) {
      notes_[point].may_stand_alone = notes_[point].is_point = true;
    }
  }

  /// Returns how many nodes are dropped.
  std::size_t drop_unused() {
    std::vector<bool> kept = joined_nodes(network_);
    for (std::size_t k = 0; k < kept.size(); ++k) {
      kept[k] = kept[k] || notes_[k].may_stand_alone;
    }
    keep_only(kept);
    return kept.size() - network_.nodes.size();
  }

  /// All nodes at one place, or else only each point with another piece. Returns how many nodes
  /// that saves.
  std::size_t weld(bool all) {
    DisjointSets places(network_.nodes.size());
    const std::size_t saved = all ? unite_coincident_nodes(network_, places) : unite_points(places);
    merge(places);
    return saved;
  }

  void contract() {
    // Merging moves nodes a little, which can shorten other links to nothing.
    for (bool has_merged = true; has_merged;) {
      DisjointSets places(network_.nodes.size());
      has_merged = unite_short_links(network_, places) > 0;
      merge(places);
    }
  }

  /// Gives the radius of each contracted link to what is at its node and has none.
  void pass_on_radii() {
    const std::vector<bool> joined = joined_nodes(network_);
    for (std::size_t k = 0; k < notes_.size(); ++k) {
      if (!joined[k]) {
        network_.nodes[k].ball = std::max(network_.nodes[k].ball, notes_[k].radius);
      }
    }
    for_each_corner(network_, [&](std::size_t node, double& radius) {
      radius = radius > 0 ? radius : notes_[node].radius;
    });
  }

 private:
  struct Note {
    bool may_stand_alone = false;
    double radius = 0;  ///< The largest of the links that were contracted here.
    bool is_point = false;
  };

  std::size_t unite_points(DisjointSets& places) const {
    DisjointSets pieces(notes_.size());
    std::size_t count = notes_.size();
    for_each_joined_pair(
        network_, [&](std::size_t a, std::size_t b) { count -= pieces.unite(a, b) ? 1U : 0U; });
    if (count <= 1) {
      return 0;
    }
    DisjointSets coincident(notes_.size());
    unite_coincident_nodes(network_, coincident);
    std::vector<std::size_t> point_at(notes_.size(), notes_.size());
    for (std::size_t k = 0; k < notes_.size(); ++k) {
      point_at[coincident.find(k)] = notes_[k].is_point ? k : point_at[coincident.find(k)];
    }
    std::size_t saved = 0;
    for (std::size_t k = 0; k < notes_.size(); ++k) {
      if (const std::size_t point = point_at[coincident.find(k)];
          point < notes_.size() && pieces.unite(k, point)) {
        saved += places.unite(k, point) ? 1U : 0U;
      }
    }
    return saved;
  }

  /// Each set becomes its node with the largest ball, or else its first.
  void merge(DisjointSets& places) {
    std::vector<bool> kept(network_.nodes.size());
    for (std::size_t k = 0; k < kept.size(); ++k) {
      const std::size_t first = places.find(k);
      kept[k] = first == k;
      if (network_.nodes[k].ball > network_.nodes[first].ball) {
        network_.nodes[first] = network_.nodes[k];
      }
      absorb(first, notes_[k]);
    }
    for_each_corner(network_,
                    [&](std::size_t& node, double /*radius*/) { node = places.find(node); });
    std::erase_if(network_.links, [&](const Network::Link& link) {
      const bool is_point = link.nodes[0] == link.nodes[1];
      if (is_point) {
        absorb(link.nodes[0], {true, std::max(link.radii[0], link.radii[1])});
      }
      return is_point;
    });
    keep_only(kept);
  }

  void absorb(std::size_t node, Note other) {
    notes_[node].may_stand_alone = notes_[node].may_stand_alone || other.may_stand_alone;
    notes_[node].radius = std::max(notes_[node].radius, other.radius);
    notes_[node].is_point = notes_[node].is_point || other.is_point;
  }

  void keep_only(const std::vector<bool>& kept) {
    std::vector<std::size_t> renamed(kept.size());
    std::size_t count = 0;
    for (std::size_t k = 0; k < kept.size(); ++k) {
      if (kept[k]) {
        network_.nodes[count] = network_.nodes[k];
        notes_[count] = notes_[k];
        renamed[k] = count++;
      }
    }
    network_.nodes.resize(count);
    notes_.resize(count);
    for_each_corner(network_, [&](std::size_t& node, double /*radius*/) { node = renamed[node]; });
  }

  Network& network_;
  std::vector<Note> notes_;
};

}  // namespace sinew::detail
