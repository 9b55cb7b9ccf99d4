#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/network/detail/near_pairs.hpp"
#include "sinew/skeleton/detail/graph.hpp"

namespace sinew::detail {

/// Gaps between centre lines, as shares of the two radii together.
struct Clearances {
  double fused = 0;   ///< Within this, two struts' solids are surely one.
  double parted = 0;  ///< Beyond this, they seldom are.

  /// From the distances at which 1.3 and 2.6 long struts together reach the threshold.
  static Clearances at(double blend, double threshold) {
    const double rim = std::cbrt(blend);
    const auto distance = [&](double count) {
      return std::sqrt(std::max(1 - rim * std::pow(threshold / count, 1 / 3.5), 0.01) / (1 - rim));
    };
    return {distance(1.3), distance(2.6)};
  }
};

/// A place where struts touch that are not joined there.
struct Contact {
  std::vector<Pair> pairs;  ///< The nearest first.
  double gap = infinity;    ///< Of that one.
};

/// Predicts bridges from distances alone. A pair of struts that touch is harmless if it can slide
/// along the links, fused all the way, until the two are neighbours: that is a web at a joint. It
/// is also harmless if it touches within a third strut, with which each of the two is harmless.
class ContactSearch {
 public:
  /// `pairs` are sorted, and hold all that touch among the struts of interest.
  ContactSearch(const Graph& graph, std::span<const Strut> struts, const Clearances& gaps,
                std::vector<Pair> pairs, const ExecutorView& executor)
      : graph_(&graph),
        struts_(struts),
        ends_(ends_of_struts(graph.network())),
        gaps_(gaps),
        pairs_(std::move(pairs)),
        balls_(graph.network().nodes.size(), no_position) {
    constexpr std::uint8_t apart = 255;
    slides_.resize(pairs_.size());
    executor.for_chunks(pairs_.size(), 2048, [&](std::size_t begin, std::size_t end) {
      for (std::size_t k = begin; k < end; ++k) {
        const double gap =
            are_neighbours(pairs_[k][0], pairs_[k][1]) ? infinity : gap_of(pairs_[k]);
        slides_[k] = gap < gaps.parted ? slides_of(pairs_[k], gap) : apart;
        pairs_[k][0] = gap < gaps.parted ? pairs_[k][0] : no_position;
      }
    });
    std::erase(slides_, apart);
    std::erase_if(pairs_, [](const Pair& pair) { return pair[0] == no_position; });
    for (std::size_t k = graph.network().links.size(); k < struts.size(); ++k) {
      balls_[ends_[k][0]] = k;
    }
  }

  [[nodiscard]] std::vector<Contact> run() const {
    DisjointSets groups(pairs_.size() + 1);  // The first stands for all neighbours.
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      for (std::size_t slide = 0; slide < 4; ++slide) {
        const std::size_t fixed = pairs_[k][slide / 2];
        const std::size_t node = ends_[pairs_[k][1 - slide / 2]][slide % 2];
        if ((unsigned{slides_[k]} >> slide & 1U) != 0) {
          slide_over(node, fixed, k, groups);
        }
      }
    }
    join_through_thirds(groups);
    std::map<std::size_t, Contact> by_group;
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      if (const std::size_t group = groups.find(k + 1); group != 0) {
        Contact& contact = by_group[group];
        contact.pairs.push_back(pairs_[k]);
        if (gap_of(pairs_[k]) < contact.gap) {
          contact.gap = gap_of(pairs_[k]);
          std::swap(contact.pairs.front(), contact.pairs.back());
        }
      }
    }
    std::vector<Contact> contacts;
    contacts.reserve(by_group.size());
    for (auto& [group, contact] : by_group) {
      contacts.push_back(std::move(contact));
    }
    return contacts;
  }

 private:
  [[nodiscard]] bool are_neighbours(std::size_t i, std::size_t j) const {
    return std::find_first_of(ends_[i].begin(), ends_[i].end(), ends_[j].begin(), ends_[j].end()) !=
           ends_[i].end();
  }

  [[nodiscard]] double gap_of(const Pair& pair) const {
    return approach(struts_[pair[0]], struts_[pair[1]]).gap();
  }

  /// 0 for neighbours, k + 1 for pair k, and `no_position` for two that do not touch.
  [[nodiscard]] std::size_t number_of(std::size_t i, std::size_t j) const {
    const Pair pair{std::min(i, j), std::max(i, j)};
    const auto at = std::lower_bound(pairs_.begin(), pairs_.end(), pair);
    if (at != pairs_.end() && *at == pair) {
      return static_cast<std::size_t>(at - pairs_.begin()) + 1;
    }
    return are_neighbours(i, j) ? 0 : no_position;
  }

  /// The numbers of the three pairs among any three struts whose solids share a point.
  [[nodiscard]] std::vector<std::array<std::size_t, 3>> triples(DisjointSets& groups) const {
    std::vector<Vector3> points;
    std::vector<std::size_t> doubtful;
    for (std::size_t k = 0; k < pairs_.size(); ++k) {
      if (groups.find(k + 1) != 0 && gap_of(pairs_[k]) < gaps_.fused) {
        points.push_back(approach(struts_[pairs_[k][0]], struts_[pairs_[k][1]]).middle);
        doubtful.push_back(k);
      }
    }
    const BoxTree tree(points);
    std::vector<std::array<std::size_t, 3>> found;
    for (std::size_t third = 0; third < struts_.size(); ++third) {
      const Strut& strut = struts_[third];
      tree.for_each_overlap(strut.bounds(gaps_.fused), [&](std::size_t n) {
        const auto [i, j] = pairs_[doubtful[n]];
        if (strut.distance(points[n]) < gaps_.fused * strut.radius(strut.nearest(points[n]))) {
          found.push_back({doubtful[n] + 1, number_of(i, third), number_of(j, third)});
        }
      });
    }
    std::erase_if(found,
                  [](const auto& triple) { return std::max(triple[1], triple[2]) == no_position; });
    return found;
  }

  /// If one pair of a triple is harmless, the other two stand or fall together.
  void join_through_thirds(DisjointSets& groups) const {
    const std::vector<std::array<std::size_t, 3>> all = triples(groups);
    for (bool changed = true; std::exchange(changed, false);) {
      for (const auto& [a, b, c] : all) {
        changed = (groups.find(b) == 0 && groups.unite(a, c)) || changed;
        changed = (groups.find(c) == 0 && groups.unite(a, b)) || changed;
      }
    }
  }

  /// Bit 2 i + e is set if the pair's strut i may stay while the other slides to its end e. It may
  /// if it stays fused, or if it only comes nearer on the way.
  [[nodiscard]] std::uint8_t slides_of(const Pair& pair, double gap) const {
    unsigned slides = 0;
    for (std::size_t slide = 0; slide < 4; ++slide) {
      const Strut& moving = struts_[pair.at(1 - slide / 2)];
      const auto end = static_cast<double>(slide % 2);
      const Approach near = approach(moving.part(end, end), struts_[pair.at(slide / 2)]);
      slides |= (near.distance <= near.radii * std::max(gaps_.fused, 1.001 * gap) ? 1U : 0U)
                << slide;
    }
    return static_cast<std::uint8_t>(slides);
  }

  /// Joins pair k to those in which another strut at `node` takes its moving one's place.
  void slide_over(std::size_t node, std::size_t fixed, std::size_t k, DisjointSets& groups) const {
    const auto join = [&](std::size_t next) {
      if (const std::size_t number = number_of(next, fixed); number != no_position) {
        groups.unite(k + 1, number);
      }
    };
    std::ranges::for_each(graph_->links_at(node), join);
    if (balls_[node] != no_position) {
      join(balls_[node]);
    }
  }

  const Graph* graph_;
  std::span<const Strut> struts_;
  std::vector<std::array<std::size_t, 2>> ends_;
  Clearances gaps_;
  std::vector<Pair> pairs_;
  std::vector<std::uint8_t> slides_;  ///< Of each pair.
  std::vector<std::size_t> balls_;    ///< For each node, its ball among the struts.
};

}  // namespace sinew::detail
