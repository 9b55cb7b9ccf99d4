#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "sinew/network/detail/calibration.hpp"
#include "sinew/network/detail/cycles.hpp"
#include "sinew/network/detail/near_pairs.hpp"
#include "sinew/recommend/defect.hpp"

namespace sinew::detail {

/// A network while it is skinned: in pieces, with a link along each side of a face, and with the
/// places and radii that repair has left it. Pieces are named by their positions in `struts()`.
class WorkingNetwork {
 public:
  /// A ball that its node's links sweep anyway is a fill, which calibration may set anew.
  WorkingNetwork(Network given, bool is_calibrated)
      : wire_(std::move(given)), is_calibrated_(is_calibrated) {
    std::vector<double> fills = take_fills();
    const std::size_t links = wire_.links.size();
    thickest_ = thickest_at_nodes(wire_);
    add_rims();
    division_ = Division(wire_, links);
    division_.fills = std::move(fills);
    update();
  }

  /// The given network with the sides of its faces.
  [[nodiscard]] const Network& wire() const { return wire_; }
  [[nodiscard]] const Division& division() const { return division_; }
  [[nodiscard]] const std::vector<Strut>& struts() const { return struts_; }
  [[nodiscard]] const std::array<std::size_t, 2>& ends(std::size_t piece) const {
    return ends_[piece];
  }

  /// For changes, after which `update` must be called.
  Division& division() { return division_; }

  void update() {
    division_.refine();
    struts_ = struts_of(division_.network);
    ends_ = ends_of_struts(division_.network);
    for (std::size_t k = 0; k < rims_.size(); ++k) {
      thin_face(k);
    }
    const std::vector<double> thickest = thickest_at_nodes(division_.network);
    for (std::size_t node = 0; node < thickest.size(); ++node) {
      division_.fills[node] = std::min(division_.fills[node], thickest[node]);
    }
    is_stale_ = is_calibrated_;
  }

  /// Brings the field up to date with the changes.
  void calibrate(const NetworkField& field, const ExecutorView& executor) {
    if (std::exchange(is_stale_, false) && division_.real_links > 0) {
      Calibration(division_, field, executor).run();
      struts_ = struts_of(division_.network);
    }
  }

  /// The pieces of some links of the wire.
  [[nodiscard]] LinkList pieces_of(const LinkList& links) const {
    const LinkList& origins = division_.origins;
    LinkList pieces;
    for (const std::size_t link : links) {
      const auto [first, last] = std::equal_range(origins.begin(), origins.end(), link);
      for (auto at = first; at != last; ++at) {
        pieces.push_back(static_cast<std::size_t>(at - origins.begin()));
      }
    }
    return pieces;
  }

  /// For each face, the pieces around it.
  [[nodiscard]] std::vector<LinkList> fillings() const {
    std::vector<LinkList> result;
    result.reserve(rims_.size());
    for (const LinkList& rim : rims_) {
      result.push_back(pieces_of(rim));
    }
    return result;
  }

  [[nodiscard]] Betti betti() const { return Cycles(Graph(wire_), rims_).betti(); }

  /// A piece as it was given. A ball that was added counts as given.
  [[nodiscard]] Strut given_strut(std::size_t piece) const {
    if (piece < division_.origins.size()) {
      return strut_of(division_.given, division_.given.links[piece]);
    }
    const Network::Node& node = division_.given.nodes[ends_[piece][0]];
    return strut_of({node.position, std::max(node.ball, struts_[piece].radii[0])});
  }

  [[nodiscard]] double given_radius(std::size_t piece, double place) const {
    return given_strut(piece).radius(place);
  }

  [[nodiscard]] bool has_changed(std::size_t piece) const {
    const Strut& now = struts_[piece];
    const Strut given = given_strut(piece);
    return now.a != given.a || now.b != given.b || now.radii != given.radii ||
           (now.is_ball() && division_.given.nodes[ends_[piece][0]].ball == 0);
  }

  /// By the type of its nodes; or a ball that is at least twice as thick as its links.
  [[nodiscard]] bool is_soma(std::size_t piece) const {
    const auto [first, last] = ends_[piece];
    const std::vector<Network::Node>& nodes = division_.given.nodes;
    return (nodes[first].type == Network::soma_type && nodes[last].type == Network::soma_type) ||
           (first == last && first < thickest_.size() && thickest_[first] > 0 &&
            nodes[first].ball >= 2 * thickest_[first]);
  }

  /// The share of the length on which the radius has changed.
  [[nodiscard]] double changed_share() const {
    double changed = 0;
    double all = 0;
    for (std::size_t k = 0; k < division_.origins.size(); ++k) {
      const bool differs = struts_[k].radius(0.5) < 0.9999 * given_radius(k, 0.5);
      changed += differs ? struts_[k].length() : 0;
      all += struts_[k].length();
    }
    return all > 0 ? changed / all : 0;
  }

  /// The given network, with more nodes where a link is no longer uniform.
  [[nodiscard]] Network result() const { return division_.joined(); }

  /// A defect that names the given network's links and nodes.
  [[nodiscard]] Defect defect(DefectKind kind, const Vector3& position,
                              const std::vector<std::size_t>& pieces) const {
    Defect result{kind, position, {}};
    for (const std::size_t piece : pieces) {
      const std::size_t node = ends_[piece][struts_[piece].nearest(position) < 0.5 ? 0 : 1];
      result.nodes.push_back(division_.network.nodes[node].id);
      if (!struts_[piece].is_ball() && !division_.is_side(piece)) {
        result.primitives.push_back(division_.origins[piece]);
      }
    }
    sort_unique(result.primitives);
    std::sort(result.nodes.begin(), result.nodes.end());
    result.nodes.erase(std::unique(result.nodes.begin(), result.nodes.end()), result.nodes.end());
    return result;
  }

 private:
  std::vector<double> take_fills() {
    const std::vector<Network::Node> nodes = wire_.nodes;
    if (wire_.faces.empty()) {
      drop_hidden_balls(wire_);
    }
    std::vector<double> fills(nodes.size());
    for (std::size_t k = 0; k < nodes.size(); ++k) {
      fills[k] = nodes[k].ball - wire_.nodes[k].ball;
    }
    return fills;
  }

  void add_rims() {
    std::map<Pair, std::size_t> numbers;
    const auto key = [](std::size_t a, std::size_t b) {
      return Pair{std::min(a, b), std::max(a, b)};
    };
    for (std::size_t k = 0; k < wire_.links.size() && !wire_.faces.empty(); ++k) {
      numbers.emplace(key(wire_.links[k].nodes[0], wire_.links[k].nodes[1]), k);
    }
    for (const Network::Face& face : wire_.faces) {
      LinkList& rim = rims_.emplace_back();
      for (std::size_t k = 0; k < 3; ++k) {
        const std::size_t next = (k + 1) % 3;
        const auto [entry, is_new] =
            numbers.emplace(key(face.nodes[k], face.nodes[next]), wire_.links.size());
        if (is_new) {
          wire_.links.push_back(
              {{face.nodes[k], face.nodes[next]}, {face.radii[k], face.radii[next]}});
        }
        rim.push_back(entry->second);
      }
    }
  }

  /// A face is thinned as a whole, as much as any piece of its sides.
  void thin_face(std::size_t face) {
    double share = 1;
    for (const std::size_t piece : pieces_of(rims_[face])) {
      share = std::min(share, struts_[piece].radius(0.5) / given_radius(piece, 0.5));
    }
    for (std::size_t k = 0; k < 3 && share < 0.9999; ++k) {
      division_.network.faces[face].radii[k] = share * wire_.faces[face].radii[k];
    }
  }

  Network wire_;
  bool is_calibrated_;
  bool is_stale_ = false;
  std::vector<double> thickest_;  ///< Of the given links at each node.
  std::vector<LinkList> rims_;
  Division division_;
  std::vector<Strut> struts_;
  std::vector<std::array<std::size_t, 2>> ends_;
};

}  // namespace sinew::detail
