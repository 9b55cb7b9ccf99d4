#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/radius_rule.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/network/detail/graph.hpp"
#include "sinew/network/detail/near_pairs.hpp"
#include "sinew/network/to_network.hpp"
#include "sinew/network/to_skeleton.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

namespace sinew {

namespace detail {

/// Cuts struts where they meet, and makes the places that meet one node.
class Linker {
 public:
  Linker(std::vector<Strut> struts, double weld)
      : struts_(std::move(struts)), weld_(weld), marks_(struts_.size()) {
    for (std::size_t k = 0; k < struts_.size(); ++k) {
      mark(k, 0);
      mark(k, 1);
    }
  }

  /// Empty if two struts lie along each other, since links cannot say that.
  std::optional<LinkedSkeleton> run() {
    std::vector<Strut> lines = struts_;
    for (Strut& line : lines) {
      line.radii = {weld_ / 2, weld_ / 2};
    }
    const SerialExecutor serial;
    for (const auto& [i, j] : near_pairs(lines, 1, ExecutorView(serial))) {
      if (overlap(struts_[i], struts_[j]) || overlap(struts_[j], struts_[i])) {
        return std::nullopt;
      }
      const auto [s, t] = approach(struts_[i], struts_[j]).places;
      meetings_.push_back({mark(i, s), mark(j, t)});
    }
    return link();
  }

 private:
  using Mark = std::pair<double, std::size_t>;  ///< A place on a strut, and its number.

  [[nodiscard]] bool overlap(const Strut& first, const Strut& second) const {
    const Strut shadow = first.part(first.nearest(second.a), first.nearest(second.b));
    return shadow.length() > 100 * weld_ &&
           std::max(second.distance(shadow.a), second.distance(shadow.b)) <= weld_;
  }

  std::size_t mark(std::size_t strut, double place) {
    for (const auto& [known, number] : marks_[strut]) {
      if (std::abs(known - place) * struts_[strut].length() <= weld_) {
        return number;
      }
    }
    marks_[strut].emplace_back(place, nodes_.size());
    nodes_.push_back({struts_[strut].at(place), 0, static_cast<std::int64_t>(strut)});
    return nodes_.size() - 1;
  }

  LinkedSkeleton link() {
    DisjointSets same(nodes_.size());
    for (const auto& [a, b] : meetings_) {
      same.unite(a, b);
    }
    LinkedSkeleton result;
    std::vector<std::size_t> numbers(nodes_.size());
    for (std::size_t k = 0; k < nodes_.size(); ++k) {
      numbers[k] = same.find(k) == k ? result.network.nodes.size() : numbers[same.find(k)];
      if (same.find(k) == k) {
        result.network.nodes.push_back(nodes_[k]);
      }
    }
    for (std::size_t k = 0; k < struts_.size(); ++k) {
      add_links(k, numbers, result);
    }
    return result;
  }

  void add_links(std::size_t k, const std::vector<std::size_t>& numbers, LinkedSkeleton& result) {
    const Strut& strut = struts_[k];
    std::sort(marks_[k].begin(), marks_[k].end());
    if (strut.is_ball()) {
      double& ball = result.network.nodes[numbers[marks_[k][0].second]].ball;
      ball = std::max(ball, strut.thickest());
    }
    for (std::size_t next = 1; next < marks_[k].size(); ++next) {
      const auto [from, a] = marks_[k][next - 1];
      const auto [to, b] = marks_[k][next];
      if (numbers[a] != numbers[b]) {
        result.network.links.push_back(
            {{numbers[a], numbers[b]}, strut.part(from, to).radii, strut.boost});
        result.primitives.push_back(k);
      }
    }
  }

  std::vector<Strut> struts_;
  double weld_;
  std::vector<std::vector<Mark>> marks_;
  std::vector<Network::Node> nodes_;
  std::vector<Pair> meetings_;
};

inline std::optional<Strut> strut_of(const Skeleton::Element& element, const RadiusRule& rule) {
  const Style& style = element.style;
  const Radii radii = style.radius.empty() ? Radii(1 / style.s) : style.radius;
  if (const auto* segment = std::get_if<Segment>(&element.shape)) {
    const double boost = style.boost / flat_boost(rule, *segment, radii);
    return Strut{segment->a, segment->b, {radii.front(), radii.back()}, boost};
  }
  if (const auto* point = std::get_if<Point>(&element.shape)) {
    return Strut{point->position, point->position, {radii.front(), radii.front()}, style.boost};
  }
  return std::nullopt;
}

}  // namespace detail

SINEW_INLINE std::optional<LinkedSkeleton> to_network(const Skeleton& skeleton,
                                                      const TopologyOptions& options) {
  const double blend = skeleton.at(0).style.blend;
  const detail::RadialKernel table = detail::tabulated(Compact{});
  const detail::RadiusRule rule(table, blend);
  std::vector<detail::Strut> struts;
  bool same_field = true;
  double thinnest = infinity;
  for (const Skeleton::Element& element : skeleton) {
    const std::optional<detail::Strut> strut = detail::strut_of(element, rule);
    if (!strut || !element.style.stretch.empty()) {
      return std::nullopt;
    }
    struts.push_back(*strut);
    thinnest = std::min(thinnest, strut->thinnest());
    same_field = same_field && !element.style.radius.empty() && element.style.blend == blend &&
                 (!strut->is_ball() || strut->boost == 1);
  }
  const TopologyOptions welding{options.weld_tolerance.value_or(1e-6 * thinnest)};
  const double weld =
      detail::nerve::choose_tolerances(pieces(skeleton, infinity), thinnest, welding).weld;
  std::optional<LinkedSkeleton> linked = detail::Linker(std::move(struts), weld).run();
  if (linked && same_field) {
    linked->blend = blend;
  }
  return linked;
}

}  // namespace sinew
