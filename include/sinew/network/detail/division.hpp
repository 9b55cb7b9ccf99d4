#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "sinew/skeleton/detail/graph.hpp"

namespace sinew::detail {

/// A network whose links are cut into pieces, so that places on it can be named, thinned and
/// moved. The pieces of a link are consecutive, and run as it does. New nodes follow the first
/// network's.
struct Division {
  Network network;
  Network given;     ///< The same nodes and pieces, with the places and radii that they were given.
  LinkList origins;  ///< For each piece, the link that it is part of.

  /// For each node, the radius of a ball that only adds to the field. It is no larger than the
  /// thickest piece there, so it acts only where that does.
  std::vector<double> fills;

  std::size_t first_nodes = 0;  ///< How many the first network had.
  std::size_t real_links = 0;   ///< Any later link is the side of a face, and has no field.

  Division() = default;

  Division(const Network& whole, std::size_t links)
      : network(whole),
        given(whole),
        origins(whole.links.size()),
        first_nodes(whole.nodes.size()),
        real_links(links) {
    std::iota(origins.begin(), origins.end(), std::size_t{0});
  }

  /// Cuts every piece that is longer than its radius.
  void refine() {
    const std::vector<Network::Link> pieces = std::exchange(network.links, {});
    const std::vector<Network::Link> as_given = std::exchange(given.links, {});
    const LinkList old_origins = std::exchange(origins, {});
    for (std::size_t k = 0; k < pieces.size(); ++k) {
      const Strut strut = strut_of(network, pieces[k]);
      const int count = std::max(1, static_cast<int>(std::ceil(strut.length_in_radii() / 1.001)));
      cut(network, pieces[k], strut, count);
      cut(given, as_given[k], strut, count);
      origins.resize(network.links.size(), old_origins[k]);
    }
    fills.resize(network.nodes.size());
  }

  [[nodiscard]] double move_of(std::size_t node) const {
    return (network.nodes[node].position - given.nodes[node].position).norm();
  }

  [[nodiscard]] bool is_side(std::size_t piece) const {
    return piece < origins.size() && origins[piece] >= real_links;
  }

  /// Whether a piece goes straight on from the one before it, so that one link can stand for both.
  [[nodiscard]] bool continues(std::size_t piece) const {
    if (piece == 0 || piece >= origins.size() || origins[piece - 1] != origins[piece]) {
      return false;
    }
    const auto [middle, last] = network.links[piece].nodes;
    const Strut before = strut_of(network, network.links[piece - 1]);
    const Strut after = strut_of(network, network.links[piece]);
    if (before.boost != after.boost || network.nodes[middle].ball + fills[middle] > 0 ||
        move_of(network.links[piece - 1].nodes[0]) + move_of(middle) + move_of(last) > 0) {
      return false;
    }
    const double share = before.length() / (before.length() + after.length());
    const double linear = std::lerp(before.radii[0], after.radii[1], share);
    const double rounding = 1e-13 * linear + 8 * epsilon * after.a.norm() / after.length() *
                                                 std::abs(after.radii[1] - after.radii[0]);
    return before.radii[1] == after.radii[0] && std::abs(linear - after.radii[0]) <= rounding;
  }

  /// The terms of the field of some of `struts_of(network)`, given by rising position: those
  /// struts, joined where one continues another, and the fills at their ends.
  [[nodiscard]] std::vector<Strut> terms(std::span<const Strut> struts,
                                         std::span<const std::size_t> chosen) const {
    std::vector<Strut> result;
    Indices filled;
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      const Strut& strut = struts[chosen[k]];
      if (k > 0 && chosen[k - 1] + 1 == chosen[k] && continues(chosen[k])) {
        result.back().b = strut.b;
        result.back().radii[1] = strut.radii[1];
      } else {
        result.push_back(strut);
      }
      for (std::size_t side = 0; side < 2 && chosen[k] < origins.size(); ++side) {
        if (const std::size_t node = network.links[chosen[k]].nodes.at(side); fills[node] > 0) {
          filled.push_back(node);
        }
      }
    }
    sort_unique(filled);
    for (const std::size_t node : filled) {
      result.push_back(strut_of({network.nodes[node].position, fills[node]}));
    }
    return result;
  }

  /// The network of the whole field: the first nodes, then those that the pieces need.
  [[nodiscard]] Network joined() const {
    Network result{{}, {}, network.faces};
    const auto add_node = [&](std::size_t node) {
      result.nodes.push_back(network.nodes[node]);
      result.nodes.back().ball = std::max(network.nodes[node].ball, fills[node]);
    };
    for (std::size_t node = 0; node < first_nodes; ++node) {
      add_node(node);
    }
    for (std::size_t k = 0; k < origins.size() && !is_side(k); ++k) {
      const Network::Link& piece = network.links[k];
      if (continues(k)) {
        result.links.back().nodes[1] = piece.nodes[1];
        result.links.back().radii[1] = piece.radii[1];
        continue;
      }
      result.links.push_back(piece);
      if (piece.nodes[0] >= first_nodes) {
        result.links.back().nodes[0] = result.links.rbegin()[1].nodes[1] = result.nodes.size();
        add_node(piece.nodes[0]);
      }
    }
    return result;
  }

 private:
  /// Appends a link in pieces, which are equally long in the radii of `measure`.
  static void cut(Network& whole, const Network::Link& link, const Strut& measure, int count) {
    const Strut strut = strut_of(whole, link);
    whole.links.push_back(link);
    for (int k = 1; k < count; ++k) {
      const double place = measure.place_in_radii(static_cast<double>(k) / count);
      whole.links.back().nodes[1] = whole.nodes.size();
      whole.links.back().radii[1] = strut.radius(place);
      whole.links.push_back(
          {{whole.nodes.size(), link.nodes[1]}, {strut.radius(place), link.radii[1]}, link.boost});
      whole.nodes.push_back(node_on(whole, link, place));
    }
  }
};

}  // namespace sinew::detail
