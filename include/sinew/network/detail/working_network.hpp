#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "sinew/network/detail/cycles.hpp"
#include "sinew/network/detail/division.hpp"
#include "sinew/network/detail/near_pairs.hpp"
#include "sinew/recommend/defect.hpp"

namespace sinew::detail {

/// A network while it is skinned: in pieces, with a link along each side of a face, and with the
/// radii that repair has left it. Pieces are named by their positions in `struts()`.
class WorkingNetwork {
 public:
  explicit WorkingNetwork(const Network& given) : given_(&given), wire_(given) {
    add_rims();
    division_.network = wire_;
    division_.origins.resize(wire_.links.size());
    std::iota(division_.origins.begin(), division_.origins.end(), std::size_t{0});
    update();
  }

  /// The given network with the sides of its faces.
  [[nodiscard]] const Network& wire() const { return wire_; }
  [[nodiscard]] const Division& division() const { return division_; }
  [[nodiscard]] const std::vector<Strut>& struts() const { return struts_; }
  [[nodiscard]] const std::array<std::size_t, 2>& ends(std::size_t piece) const {
    return ends_[piece];
  }

  /// For changes of radius, after which `update` must be called.
  Network& network() { return division_.network; }

  void update() {
    division_.refine();
    struts_ = struts_of(division_.network);
    ends_ = ends_of_struts(division_.network);
    for (std::size_t k = 0; k < rims_.size(); ++k) {
      thin_face(k);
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

  /// The radius that a point of a piece was given. A ball that was added counts as given.
  [[nodiscard]] double given_radius(std::size_t piece, double place) const {
    if (struts_[piece].is_ball()) {
      const std::size_t node = ends_[piece][0];
      return std::max(struts_[piece].radii[0],
                      node < wire_.nodes.size() ? wire_.nodes[node].ball : 0);
    }
    const Strut whole = strut_of(wire_, wire_.links[division_.origins[piece]]);
    return whole.radius(whole.nearest(struts_[piece].at(place)));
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

  /// The given network, with more nodes where a link's radius is no longer linear.
  [[nodiscard]] Network result() const {
    return division_.joined(given_->nodes.size(), given_->links.size());
  }

  /// A defect that names the given network's links and nodes.
  [[nodiscard]] Defect defect(DefectKind kind, const Vector3& position,
                              const std::vector<std::size_t>& pieces) const {
    Defect result{kind, position, {}};
    for (const std::size_t piece : pieces) {
      const std::size_t node = ends_[piece][struts_[piece].nearest(position) < 0.5 ? 0 : 1];
      result.nodes.push_back(division_.network.nodes[node].id);
      if (!struts_[piece].is_ball() && division_.origins[piece] < given_->links.size()) {
        result.primitives.push_back(division_.origins[piece]);
      }
    }
    sort_unique(result.primitives);
    std::sort(result.nodes.begin(), result.nodes.end());
    result.nodes.erase(std::unique(result.nodes.begin(), result.nodes.end()), result.nodes.end());
    return result;
  }

 private:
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

  const Network* given_;
  Network wire_;
  std::vector<LinkList> rims_;
  Division division_;
  std::vector<Strut> struts_;
  std::vector<std::array<std::size_t, 2>> ends_;
};

}  // namespace sinew::detail
