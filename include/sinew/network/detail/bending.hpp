#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include "sinew/io/detail/network/corners.hpp"
#include "sinew/network/detail/division.hpp"
#include "sinew/network/detail/near_pairs.hpp"

namespace sinew::detail {

/// Bends the branches of a division apart. Each push is a smooth bump along the links, which ends
/// at a face, at anything much thicker, and at the other party.
class Bending {
 public:
  /// The graph must be that of the division's network. Both must outlive this.
  Bending(Division& division, const Graph& graph)
      : division_(&division),
        graph_(&graph),
        ends_(ends_of_struts(division.network)),
        radii_(thickest_at_nodes(division.network)) {
    for (std::size_t k = 0; k < ends_.size(); ++k) {
      for (const std::size_t node : ends_[k]) {
        radii_[node] = division.is_side(k) ? infinity : std::max(radii_[node], at(node).ball);
      }
    }
  }

  /// Pushes the nearest of some pairs of struts apart, again and again, until each has a gap: a
  /// distance in the sum of its radii. Returns whether anything has moved.
  bool part(std::span<const Pair> pairs, double gap) {
    constexpr int most_pushes = 12;
    const auto gap_of = [&](const Pair& pair) {
      return approach(strut(pair[0]), strut(pair[1])).gap();
    };
    for (int pushes = 0; pushes < most_pushes; ++pushes) {
      const Pair pair = std::ranges::min(pairs, {}, gap_of);
      if (gap_of(pair) > 0.98 * gap || !push_apart(pair, gap)) {
        return pushes > 0;
      }
    }
    return true;
  }

  /// Pushes a strut away from a point, by a share of its radius, with a bump `width` radii wide.
  void push_from(std::size_t piece, const Vector3& point, double share, double width) {
    const Strut shape = strut(piece);
    const double place = shape.nearest(point);
    const double radius = shape.radius(place);
    push(bump_at(piece, place, no_position, width * radius),
         share * radius * (shape.at(place) - point).normalized());
  }

  /// Pushes the pieces of a loop out from a point of its hole, until each is `clear` radii from it.
  /// A loop that is too short to go round such a hole would only be shifted, so it is left.
  /// Returns whether anything has moved.
  bool widen(const LinkList& loop, const Vector3& centre, double clear) {
    constexpr int most_pushes = 8;
    double length = 0;
    for (const std::size_t piece : loop) {
      length += strut(piece).length_in_radii();
    }
    const auto room = [&](std::size_t piece) { return strut(piece).radii_to(centre); };
    for (int pushes = 0; pushes < most_pushes; ++pushes) {
      const std::size_t piece = std::ranges::min(loop, {}, room);
      const double lack = clear - room(piece);
      if (length < 2 * std::numbers::pi * clear || lack < 0.02 ||
          division_->move_of(ends_[piece][0]) > 1.5 * strut(piece).radii[0]) {
        return pushes > 0;
      }
      push_from(piece, centre, lack, std::min(4.0, length / 3));
    }
    return true;
  }

 private:
  /// No place moves farther than this many times the two radii of its contact.
  static constexpr double longest_move = 4;

  struct Bump {
    ShortestPaths paths;
    double width = 0;  ///< The way along the links at which it ends.
  };

  [[nodiscard]] Network::Node& at(std::size_t node) const { return division_->network.nodes[node]; }

  [[nodiscard]] Strut strut(std::size_t k) const {
    const Network& network = division_->network;
    return k < network.links.size() ? strut_of(network, network.links[k])
                                    : strut_of(at(ends_[k][0]));
  }

  [[nodiscard]] std::size_t node_near(std::size_t piece, double place) const {
    return ends_[piece][place < 0.5 ? 0 : 1];
  }

  /// A bump about the nearer end of a piece, or about its other end if that one cannot move.
  [[nodiscard]] Bump bump_at(std::size_t piece, double place, std::size_t other,
                             double width) const {
    const double most_radius = 3 * strut(piece).thickest();
    const auto holds = [&](std::size_t node) {
      return node == other || radii_[node] > most_radius;
    };
    const std::size_t centre = node_near(piece, holds(node_near(piece, place)) ? 1 - place : place);
    Bump bump{graph_->search(centre, other, width), width};
    const Indices& nodes = bump.paths.reached();
    if (const auto held = std::find_if(nodes.begin(), nodes.end(), holds); held != nodes.end()) {
      bump.width = bump.paths.distance(*held);
    }
    return bump;
  }

  /// A longer shift could fold the branch, so it takes several pushes.
  void push(const Bump& bump, const Vector3& shift) {
    const double kept = std::min(1.0, 0.5 * bump.width / shift.norm());
    for (const std::size_t node : bump.paths.reached()) {
      if (const double way = bump.paths.distance(node); way < bump.width) {
        at(node).position +=
            kept * square(std::cos(std::numbers::pi / 2 * way / bump.width)) * shift;
      }
    }
  }

  /// From the second to the first; or if their centre lines meet, across both.
  static Vector3 parting_direction(const Strut& first, const Strut& second, const Approach& near) {
    if (near.gap() > 1e-6) {
      return (first.at(near.places[0]) - second.at(near.places[1])).normalized();
    }
    const Vector3 across = first.direction().cross(second.direction());
    if (across.norm() > 1e-6) {
      return across.normalized();
    }
    const Vector3 along = first.is_ball() ? second.direction() : first.direction();
    return along.isZero() ? Vector3(Vector3::UnitX()) : along.unitOrthogonal();
  }

  /// Each gives way in inverse proportion to the area of its cross-section, as far as it is free.
  bool push_apart(const Pair& pair, double gap) {
    const std::array<Strut, 2> struts{strut(pair[0]), strut(pair[1])};
    const Approach near = approach(struts[0], struts[1]);
    const double lack = gap * near.radii - near.distance;
    const Pair nodes{node_near(pair[0], near.places[0]), node_near(pair[1], near.places[1])};
    const double width = std::max(3 * lack, 2 * near.radii);
    const std::array<Bump, 2> bumps{bump_at(pair[0], near.places[0], nodes[1], width),
                                    bump_at(pair[1], near.places[1], nodes[0], width)};
    std::array<double, 2> freedom{};
    for (std::size_t k = 0; k < 2; ++k) {
      if (division_->move_of(nodes.at(k)) < longest_move * near.radii) {
        freedom.at(k) = bumps.at(k).width / square(struts.at(k).radius(near.places.at(k)));
      }
    }
    if (freedom[0] + freedom[1] == 0) {
      return false;
    }
    double share = freedom[0] / (freedom[0] + freedom[1]);
    share = std::abs(share - 0.5) > 0.45 ? std::round(share) : share;
    const Vector3 shift = lack * parting_direction(struts[0], struts[1], near);
    if (share > 0) {
      push(bumps[0], share * shift);
    }
    if (share < 1) {
      push(bumps[1], (share - 1) * shift);
    }
    return true;
  }

  Division* division_;
  const Graph* graph_;
  std::vector<std::array<std::size_t, 2>> ends_;
  std::vector<double> radii_;  ///< Of the thickest thing at each node; infinite on a face.
};

}  // namespace sinew::detail
