#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

#include "sinew/network/detail/editable_network.hpp"
#include "sinew/network/detail/near_pairs.hpp"

namespace sinew::detail {

/// The pairs of struts whose centre lines come within a distance of each other.
inline std::vector<Pair> pairs_within(std::vector<Strut> lines, double distance) {
  for (Strut& line : lines) {
    line.radii = {distance / 2, distance / 2};
  }
  const SerialExecutor serial;
  return near_pairs(lines, 1, ExecutorView(serial));
}

/// Joins the places of a network that are within a distance of each other, the nearest first.
/// Places that the links already join by a short way are left, so that a chain of short links
/// stays.
class Welding {
 public:
  /// The network must be unedited, and outlive this.
  Welding(EditableNetwork& network, double distance) : network_(&network), distance_(distance) {
    const Network& whole = network.network();
    for (const Network::Link& link : whole.links) {
      items_.push_back(strut_of(whole, link));
    }
    for (std::size_t node = 0; node < whole.nodes.size(); ++node) {
      if (network.links_at(node).empty()) {
        items_.push_back(strut_of(whole.nodes[node]));
        lone_nodes_.push_back(node);
      }
    }
  }

  /// Returns the number of joints made.
  std::size_t run() {
    std::vector<std::tuple<bool, double, Pair>> meetings;
    for (const Pair& pair : pairs_within(items_, distance_)) {
      const Approach near = approach(items_[pair[0]], items_[pair[1]]);
      const auto is_inner = [](double place) { return place > 0 && place < 1; };
      meetings.emplace_back(std::ranges::any_of(near.places, is_inner), near.distance, pair);
    }
    std::sort(meetings.begin(), meetings.end());
    std::size_t joints = 0;
    for (const auto& meeting : meetings) {
      joints += join(std::get<Pair>(meeting)) ? 1U : 0U;
    }
    return joints;
  }

 private:
  /// A place in the network as it is now: a node, or else a point within a link.
  struct Place {
    std::size_t node = no_position;
    std::size_t link = no_position;
    Vector3 point;
  };

  [[nodiscard]] Place place_on(std::size_t item, double share) const {
    const std::size_t links = items_.size() - lone_nodes_.size();
    const Vector3 point = items_[item].at(share);
    if (item >= links) {
      return {network_->heir_of(lone_nodes_[item - links]), no_position, point};
    }
    const std::size_t link = network_->part_near(item, point);
    if (link == no_position) {
      return {no_position, no_position, point};
    }
    const std::size_t node = network_->end_near(link, point, distance_);
    return {node, node == no_position && network_->is_side(link) ? no_position : link, point};
  }

  /// Whether the way along the links from a node to a place is short.
  [[nodiscard]] bool is_near(std::size_t node, const Place& place) const {
    const Network& whole = network_->network();
    const double most = 3 * distance_;
    const ShortestPaths paths(node, place.node, most, [&](std::size_t at, ShortestPaths& search) {
      for (const std::size_t link : network_->links_at(at)) {
        search.step(network_->across(link, at), link, whole.length(whole.links[link]));
      }
    });
    if (place.node != no_position) {
      return paths.distance(place.node) <= most;
    }
    return std::ranges::any_of(whole.links[place.link].nodes, [&](std::size_t end) {
      return paths.distance(end) + (network_->place(end) - place.point).norm() <= most;
    });
  }

  /// An end moves onto a link, and a node with fewer links to one with more.
  bool join(const Pair& pair) {
    const auto [s, t] = approach(items_[pair[0]], items_[pair[1]]).places;
    Place kept = place_on(pair[0], s);
    Place moved = place_on(pair[1], t);
    const auto rank = [&](const Place& place) {
      return place.node == no_position ? no_position : network_->links_at(place.node).size();
    };
    if (rank(moved) > rank(kept)) {
      std::swap(kept, moved);
    }
    const auto is_gone = [](const Place& place) {
      return place.node == no_position && place.link == no_position;
    };
    if (is_gone(kept) || is_gone(moved) ||
        (moved.node == no_position ? moved.link == kept.link : is_near(moved.node, kept))) {
      return false;
    }
    const auto node_at = [&](const Place& place) {
      return place.node != no_position ? place.node
                                       : network_->node_near(place.link, place.point, 0);
    };
    const std::size_t to = node_at(kept);
    network_->merge(node_at(moved), to);
    return true;
  }

  EditableNetwork* network_;
  double distance_;
  std::vector<Strut> items_;  ///< The links as they were, then the nodes that have none.
  Indices lone_nodes_;
};

}  // namespace sinew::detail
