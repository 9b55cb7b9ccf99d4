#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/network/detail/editable_network.hpp"

namespace sinew::detail {

/// Makes one line of those that run along each other. From a node that two share, the shorter link
/// is laid on the longer, and so on until they part, as a zip closes. That never makes a loop.
class OverlapMerger {
 public:
  /// The network must be unedited, and outlive this. Lines within `weld` overlap however thin.
  OverlapMerger(EditableNetwork& network, double weld) : network_(&network), weld_(weld) {}

  /// Returns the length that was given more than once.
  double run() {
    const std::size_t nodes = network_->network().nodes.size();
    join_pieces();
    for (std::size_t node = 0; node < nodes; ++node) {
      zip_from(node, false);
    }
    return merged_;
  }

 private:
  /// Lines overlap if they are within this share of the radius, and of the way along them.
  static constexpr double closeness = 0.1;

  struct Walk {
    Vector3 end;
    double length = 0;
  };

  /// Follows a line from a node for a length, or until it ends or forks.
  [[nodiscard]] Walk walk(std::size_t node, std::size_t link, double length) const {
    for (double gone = 0;;) {
      const Strut strut = network_->strut_from(node, link);
      if (gone + strut.length() >= length) {
        return {strut.at((length - gone) / strut.length()), length};
      }
      gone += strut.length();
      node = network_->across(link, node);
      const LinkList& next = network_->links_at(node);
      if (next.size() != 2) {
        return {strut.b, gone};
      }
      link = next[0] + next[1] - link;
    }
  }

  /// Whether two lines from a node stay together for a radius, or as long as one lasts.
  [[nodiscard]] bool start_together(std::size_t node, std::size_t a, std::size_t b) const {
    const double radius =
        std::min(network_->strut_from(node, a).radii[0], network_->strut_from(node, b).radii[0]);
    const double length = std::min(walk(node, a, radius).length, walk(node, b, radius).length);
    return (walk(node, a, length).end - walk(node, b, length).end).norm() <=
           std::max(closeness * length, weld_);
  }

  /// The far end of one link from a node, beside another that is no shorter.
  struct Fold {
    std::size_t shorter = no_position;
    std::size_t longer = no_position;
    double slack = 0;
    double distance = infinity;
  };

  [[nodiscard]] Fold nearest_fold(std::size_t node, bool is_zipping) const {
    const auto degree = [&](std::size_t at) { return network_->links_at(at).size(); };
    Fold best;
    for (const std::size_t a : network_->links_at(node)) {
      const Strut first = network_->strut_from(node, a);
      for (const std::size_t b : network_->links_at(node)) {
        const Strut second = network_->strut_from(node, b);
        const double share = second.nearest(first.b);
        const Fold fold{a, b,
                        std::max(closeness * std::min(first.radii[1], second.radius(share)), weld_),
                        second.distance(first.b)};
        // Where an earlier zip has ended, its fork may stand a slack aside from the line.
        const bool is_at_fork = degree(node) > 3 || degree(network_->across(a, node)) > 2 ||
                                degree(network_->across(b, node)) > 2;
        const double reach = (is_zipping && is_at_fork ? 2 : 1) * fold.slack;
        if (a != b && fold.distance <= std::min(reach, best.distance) &&
            first.length() <= second.length() && !network_->is_corner(network_->across(a, node)) &&
            !network_->is_side(b) && (is_zipping || (share > 0 && start_together(node, a, b)))) {
          best = fold;
        }
      }
    }
    return best;
  }

  /// Lays one link from a node on another, if it can. Returns where its far end has gone.
  std::size_t fold_at(std::size_t node, bool is_zipping) {
    const Fold fold = nearest_fold(node, is_zipping);
    if (fold.shorter == no_position) {
      return no_position;
    }
    const Strut link = network_->strut_from(node, fold.shorter);
    const std::size_t far = network_->across(fold.shorter, node);
    const std::size_t target = network_->node_near(fold.longer, link.b, fold.slack);
    if (target == far) {  // The two have the same ends.
      return no_position;
    }
    merged_ += link.length();
    network_->merge(far, target);
    return target;
  }

  void zip_from(std::size_t start, bool is_zipping) {
    std::vector<std::pair<std::size_t, bool>> waiting{{start, is_zipping}};
    while (!waiting.empty()) {
      const auto [node, goes_on] = waiting.back();
      if (const std::size_t next = fold_at(node, goes_on); next != no_position) {
        waiting.emplace_back(next, true);
      } else {
        waiting.pop_back();
      }
    }
  }

  /// Joins separate pieces at one place each where they run along each other, and zips from there.
  void join_pieces() {
    const Network first = network_->network();
    DisjointSets pieces(first.nodes.size());
    std::size_t count = first.nodes.size();
    for_each_joined_pair(
        first, [&](std::size_t a, std::size_t b) { count -= pieces.unite(a, b) ? 1U : 0U; });
    if (count == 1) {
      return;
    }
    const BoxTree tree(first.links, [&](const Network::Link& link) {
      return strut_of(first, link).bounds(closeness);
    });
    // A link of another piece than a node's that is within `slack` of a point.
    const auto link_at = [&](std::size_t node, const Vector3& point, double slack) {
      std::size_t found = no_position;
      tree.for_each_overlap(Box(point), [&](std::size_t k) {
        if (pieces.find(first.links[k].nodes[0]) != pieces.find(node) &&
            strut_of(first, first.links[k]).distance(point) <= slack) {
          found = std::min(found, k);
        }
      });
      return found;
    };
    for (std::size_t node = 0; node < first.nodes.size(); ++node) {
      const Vector3& place = first.nodes[node].position;
      for (const std::size_t link : network_->links_at(node)) {
        const Walk ahead = walk(node, link, network_->strut_from(node, link).radii[0]);
        const double slack = closeness * ahead.length;
        const std::size_t here = link_at(node, place, slack);
        const std::size_t there = here == no_position ? here : link_at(node, ahead.end, slack);
        const std::size_t part = there == no_position ? there : network_->part_near(here, place);
        if (part != no_position && !network_->is_side(part) &&
            pieces.find(first.links[here].nodes[0]) == pieces.find(first.links[there].nodes[0])) {
          pieces.unite(node, first.links[here].nodes[0]);
          const std::size_t target = network_->node_near(part, place, slack);
          network_->merge(node, target);
          zip_from(target, true);
          break;
        }
      }
    }
  }

  EditableNetwork* network_;
  double weld_;
  double merged_ = 0;
};

}  // namespace sinew::detail
