#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/network/detail/graph.hpp"

namespace sinew::detail {

/// A network whose links are cut into pieces, so that places on it can be named and thinned. The
/// pieces of a link are consecutive, and run as it does. New nodes follow the first network's.
struct Division {
  Network network;
  LinkList origins;  ///< For each piece, the link that it is part of.

  /// Cuts every piece that is longer than its radius.
  void refine() {
    std::vector<Network::Link> pieces;
    LinkList piece_origins;
    for (std::size_t k = 0; k < network.links.size(); ++k) {
      cut(network.links[k], pieces);
      piece_origins.resize(pieces.size(), origins[k]);
    }
    network.links = std::move(pieces);
    origins = std::move(piece_origins);
  }

  /// Whether a piece goes on from the one before it, with no change in the slope of the radius.
  [[nodiscard]] bool continues(std::size_t piece) const {
    if (piece == 0 || piece >= origins.size() || origins[piece - 1] != origins[piece]) {
      return false;
    }
    const Strut before = strut_of(network, network.links[piece - 1]);
    const Strut after = strut_of(network, network.links[piece]);
    const double share = before.length() / (before.length() + after.length());
    const double linear = std::lerp(before.radii[0], after.radii[1], share);
    const double rounding = 1e-13 * linear + 8 * epsilon * after.a.norm() / after.length() *
                                                 std::abs(after.radii[1] - after.radii[0]);
    return before.radii[1] == after.radii[0] && std::abs(linear - after.radii[0]) <= rounding;
  }

  /// Some of `struts_of(network)`, by rising position, joined where one continues another. Their
  /// field is the same, but has fewer terms.
  [[nodiscard]] std::vector<Strut> joined(std::span<const Strut> struts,
                                          std::span<const std::size_t> chosen) const {
    std::vector<Strut> result;
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      const Strut& strut = struts[chosen[k]];
      if (k > 0 && chosen[k - 1] + 1 == chosen[k] && continues(chosen[k])) {
        result.back().b = strut.b;
        result.back().radii[1] = strut.radii[1];
      } else {
        result.push_back(strut);
      }
    }
    return result;
  }

  /// The first `link_count` links with as few pieces as their radii allow, on the first
  /// `node_count` nodes and those that the pieces need.
  [[nodiscard]] Network joined(std::size_t node_count, std::size_t link_count) const {
    Network result{{network.nodes.data(), network.nodes.data() + node_count}, {}, network.faces};
    for (std::size_t k = 0; k < origins.size() && origins[k] < link_count; ++k) {
      const Network::Link& piece = network.links[k];
      if (continues(k)) {
        result.links.back().nodes[1] = piece.nodes[1];
        result.links.back().radii[1] = piece.radii[1];
        continue;
      }
      result.links.push_back(piece);
      if (piece.nodes[0] >= node_count) {
        result.links.back().nodes[0] = result.links.rbegin()[1].nodes[1] = result.nodes.size();
        result.nodes.push_back(network.nodes[piece.nodes[0]]);
      }
    }
    return result;
  }

 private:
  /// A new node takes the name of the nearer end.
  void cut(const Network::Link& link, std::vector<Network::Link>& pieces) {
    const Strut strut = strut_of(network, link);
    const int count = std::max(1, static_cast<int>(std::ceil(strut.length_in_radii() / 1.001)));
    pieces.push_back(link);
    for (int k = 1; k < count; ++k) {
      const double place = strut.place_in_radii(static_cast<double>(k) / count);
      pieces.back().nodes[1] = network.nodes.size();
      pieces.back().radii[1] = strut.radius(place);
      pieces.push_back({{network.nodes.size(), link.nodes[1]},
                        {strut.radius(place), link.radii[1]},
                        link.boost});
      network.nodes.push_back(
          {strut.at(place), 0, network.nodes[link.nodes[2 * k < count ? 0 : 1]].id});
    }
  }
};

}  // namespace sinew::detail
