#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "sinew/field/detail/radius_rule.hpp"
#include "sinew/field/detail/sources.hpp"
#include "sinew/skeleton/detail/hull_box.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"

namespace sinew::detail {

/// What a skeleton says of its field before any term is prepared.
struct SkeletonFacts {
  std::vector<Sizing> sizings;        ///< Of each primitive.
  std::optional<OrientedBox> domain;  ///< None if a plane is unbounded.
  Range widths{infinity, 0};
  double mass = 0;              ///< At least the sum of the weights times the measures.
  double faintest = infinity;   ///< About the lowest that any one primitive peaks.
  std::vector<Source> sources;  ///< For a SteepnessTest; none if that does not apply.
  /// The different ones, with the identity if a primitive has none. The domain and the sources do
  /// not yet allow for them.
  std::vector<StretchMap> stretches;
};

/// Tabulates the kernel if there are radii. Throws InputError if the skeleton is empty.
template <Primitive... Shapes>
SkeletonFacts facts_of(const BasicSkeleton<Shapes...>& skeleton, KernelTable& kernel) {
  if (skeleton.empty()) {
    throw InputError("the skeleton is empty; expected at least one primitive");
  }
  SkeletonFacts facts;
  std::map<double, RadiusRule> rules;  // By blend.
  bool bounded = true;
  bool has_sources = kernel.convex();
  const auto add = [&]<Primitive Shape>(const Shape& shape, const Style& style) {
    Sizing& sizing = facts.sizings.emplace_back(plain_sizing(style, dimension_of(shape)));
    if (!style.radius.empty()) {
      kernel.tabulate();
      const RadiusRule& rule = rules.try_emplace(style.blend, kernel, style.blend).first->second;
      sizing = rule.sizing(style.radius, sizing.dimension, taper_slope(shape, style.radius),
                           style.boost);
    }
    const StretchMap map(style.stretch);
    std::size_t stretch = 0;
    while (stretch < facts.stretches.size() && facts.stretches[stretch].to_round != map.to_round) {
      ++stretch;
    }
    if (stretch == facts.stretches.size()) {
      facts.stretches.push_back(map);
    }
    const Range widths = map.stretched(sizing.widths());
    facts.widths = {std::min(facts.widths.lower, widths.lower),
                    std::max(facts.widths.upper, widths.upper)};
    if (is_unbounded(shape)) {
      bounded = false;
      return;
    }
    const double mass = most_mass(most_measure(shape, sizing), sizing);
    facts.mass += mass;
    facts.faintest = std::min(
        {facts.faintest, mass, sizing.gain * std::pow(map.factors.lower, sizing.dimension)});
    has_sources = has_sources && !Curved<Shape>;
    if (has_sources) {
      const std::size_t first = facts.sources.size();
      add_sources(facts.sources, shape, sizing);
      for (Source& source : std::span(facts.sources).subspan(first)) {
        source.stretch = stretch;
      }
    }
  };
  for (const auto& element : skeleton) {
    std::visit([&](const Primitive auto& shape) { add(shape, element.style); }, element.shape);
  }

  if (bounded) {
    const double margin =
        1e-6 * bounds(pieces(skeleton, infinity)).sizes().norm() + 1e-9 * facts.widths.lower;
    facts.domain = hull_box(pieces(skeleton, margin), margin);
  }
  if (!bounded || !has_sources) {
    facts.sources.clear();
  }
  return facts;
}

#ifdef SINEW_COMPILED
extern template SkeletonFacts facts_of(const Skeleton&, KernelTable&);
#endif

}  // namespace sinew::detail
