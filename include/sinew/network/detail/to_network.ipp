#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <variant>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/radius_rule.hpp"
#include "sinew/network/detail/welding.hpp"
#include "sinew/network/to_network.hpp"
#include "sinew/network/to_skeleton.hpp"
#include "sinew/skeleton/detail/proximity.hpp"

namespace sinew {

namespace detail {

inline bool lies_along(const Strut& first, const Strut& second, double weld) {
  const Strut shadow = first.part(first.nearest(second.a), first.nearest(second.b));
  return shadow.length() > 100 * weld &&
         std::max(second.distance(shadow.a), second.distance(shadow.b)) <= weld;
}

/// Empty if two struts lie along each other: their fields add, which links cannot say.
inline std::optional<LinkedSkeleton> linked(const std::vector<Strut>& struts, double weld) {
  for (const auto& [i, j] : pairs_within(struts, weld)) {
    if (lies_along(struts[i], struts[j], weld) || lies_along(struts[j], struts[i], weld)) {
      return std::nullopt;
    }
  }
  const Network apart = unlinked(struts);
  EditableNetwork network(apart);
  Welding(network, weld).run();
  LinkedSkeleton result;
  result.network = network.result(result.primitives);
  for (std::size_t& link : result.primitives) {
    link = static_cast<std::size_t>(apart.nodes[apart.links[link].nodes[0]].id);
  }
  return result;
}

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
  std::optional<LinkedSkeleton> linked = detail::linked(struts, weld);
  if (linked && same_field) {
    linked->blend = blend;
  }
  return linked;
}

}  // namespace sinew
