#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include "sinew/io/detail/network/corners.hpp"
#include "sinew/skeleton/detail/graph.hpp"

namespace sinew::detail {

/// A network in which links can be cut and nodes merged. Nodes and links keep their positions in
/// the lists until the end.
class EditableNetwork {
 public:
  explicit EditableNetwork(Network network)
      : network_(std::move(network)),
        links_at_(network_.nodes.size()),
        heirs_(network_.nodes.size()),
        is_corner_(network_.nodes.size()),
        first_nodes_(network_.nodes.size()) {
    std::iota(heirs_.begin(), heirs_.end(), std::size_t{0});
    for (std::size_t k = 0; k < network_.links.size(); ++k) {
      links_at_[network_.links[k].nodes[0]].push_back(k);
      links_at_[network_.links[k].nodes[1]].push_back(k);
      origins_.push_back(k);
      parts_.push_back({k});
    }
    for (const Network::Face& face : network_.faces) {
      for (const std::size_t node : face.nodes) {
        is_corner_[node] = true;
      }
    }
  }

  [[nodiscard]] const Network& network() const { return network_; }
  [[nodiscard]] const LinkList& links_at(std::size_t node) const { return links_at_[node]; }
  [[nodiscard]] bool is_corner(std::size_t node) const { return is_corner_[node]; }
  [[nodiscard]] const Vector3& place(std::size_t node) const {
    return network_.nodes[node].position;
  }

  [[nodiscard]] std::size_t across(std::size_t link, std::size_t node) const {
    return network_.links[link].nodes[0] + network_.links[link].nodes[1] - node;
  }

  /// A link's shape, running away from one of its nodes.
  [[nodiscard]] Strut strut_from(std::size_t node, std::size_t link) const {
    const Strut strut = strut_of(network_, network_.links[link]);
    return network_.links[link].nodes[0] == node ? strut : strut.part(1, 0);
  }

  /// The node that one has become.
  [[nodiscard]] std::size_t heir_of(std::size_t node) const {
    while (heirs_[node] != node) {
      node = heirs_[node];
    }
    return node;
  }

  /// Of what is left of one of the first links, the part that is nearest to a point, if any.
  [[nodiscard]] std::size_t part_near(std::size_t origin, const Vector3& point) const {
    const auto distance = [&](std::size_t link) {
      return strut_of(network_, network_.links[link]).distance(point);
    };
    return parts_[origin].empty() ? no_position : std::ranges::min(parts_[origin], {}, distance);
  }

  /// The end of a link that is within `slack` of its nearest place to a point, if there is one.
  [[nodiscard]] std::size_t end_near(std::size_t link, const Vector3& point, double slack) const {
    const Network::Link& whole = network_.links[link];
    const double share = strut_of(network_, whole).nearest(point);
    return std::min(share, 1 - share) * network_.length(whole) <= slack
               ? whole.nodes.at(share < 0.5 ? 0 : 1)
               : no_position;
  }

  /// Cutting it would part it from its face.
  [[nodiscard]] bool is_side(std::size_t link) const {
    return is_corner_[network_.links[link].nodes[0]] && is_corner_[network_.links[link].nodes[1]];
  }

  /// That end, or else a new node at that place.
  std::size_t node_near(std::size_t link, const Vector3& point, double slack) {
    if (const std::size_t end = end_near(link, point, slack); end != no_position) {
      return end;
    }
    const Network::Link whole = network_.links[link];
    const Strut strut = strut_of(network_, whole);
    const double share = strut.nearest(point);
    const std::size_t node = network_.nodes.size();
    const std::size_t rest = network_.links.size();
    network_.nodes.push_back(node_on(network_, whole, share));
    network_.links[link] = {{whole.nodes[0], node}, strut.part(0, share).radii, whole.boost};
    network_.links.push_back({{node, whole.nodes[1]}, strut.part(share, 1).radii, whole.boost});
    std::ranges::replace(links_at_[whole.nodes[1]], link, rest);
    links_at_.push_back({link, rest});
    heirs_.push_back(node);
    is_corner_.push_back(false);
    origins_.push_back(origins_[link]);
    parts_[origins_[link]].push_back(rest);
    return node;
  }

  /// Hands all that is at one node to another, which stays where it is unless the first has the
  /// larger ball. Two links that then join the same nodes become one, of the larger radii.
  void merge(std::size_t from, std::size_t to) {
    const Network::Node& gone = network_.nodes[from];
    Network::Node& kept = network_.nodes[to];
    if (gone.ball > kept.ball) {
      kept = gone;
    } else if (to >= first_nodes_ && from < first_nodes_) {
      kept = {kept.position, kept.ball, gone.id, gone.type};
    }
    heirs_[from] = to;
    is_corner_[to] = is_corner_[to] || is_corner_[from];
    for (const std::size_t link : std::exchange(links_at_[from], {})) {
      const std::size_t far = across(link, from);
      const std::array<double, 2> radii = strut_from(from, link).radii;
      const auto twin = std::ranges::find(links_at_[to], far,
                                          [&](std::size_t other) { return across(other, to); });
      if (far != to && twin == links_at_[to].end()) {
        std::ranges::replace(network_.links[link].nodes, from, to);
        links_at_[to].push_back(link);
        continue;
      }
      if (far != to) {
        Network::Link& other = network_.links[*twin];
        for (std::size_t side = 0; side < 2; ++side) {
          other.radii.at(side) =
              std::max(other.radii.at(side), radii.at(other.nodes.at(side) == to ? 0 : 1));
        }
      }
      std::erase(links_at_[far], link);
      std::erase(parts_[origins_[link]], link);
      if (links_at_[to].empty()) {
        kept.ball = std::max({kept.ball, radii[0], radii[1]});
      }
    }
  }

  /// What is left, in the order that it had. `origins` gets the first link of each link.
  [[nodiscard]] Network result(LinkList& origins) const {
    Network left{{}, {}, network_.faces};
    Indices numbers(heirs_.size());
    for (std::size_t node = 0; node < heirs_.size(); ++node) {
      if (heirs_[node] == node) {
        numbers[node] = left.nodes.size();
        left.nodes.push_back(network_.nodes[node]);
      }
    }
    for (std::size_t origin = 0; origin < parts_.size(); ++origin) {
      for (const std::size_t link : parts_[origin]) {
        left.links.push_back(network_.links[link]);
        origins.push_back(origin);
      }
    }
    for_each_corner(left, [&](std::size_t& node, double) { node = numbers[heir_of(node)]; });
    return left;
  }

 private:
  Network network_;
  std::vector<LinkList> links_at_;
  Indices heirs_;
  std::vector<bool> is_corner_;  ///< Of a face.
  std::size_t first_nodes_;
  LinkList origins_;
  std::vector<LinkList> parts_;  ///< What is left of each of the first links.
};

}  // namespace sinew::detail
