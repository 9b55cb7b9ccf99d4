#pragma once

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <variant>
#include <vector>

#include "sinew/field/detail/radius_rule.hpp"
#include "sinew/field/detail/stretch/round_group.hpp"
#include "sinew/skeleton/detail/hull_box.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"

namespace sinew::detail {

/// What a skeleton says of its field before any term is prepared.
struct SkeletonFacts {
  std::vector<Sizing> sizings;        ///< Of each primitive.
  std::optional<OrientedBox> domain;  ///< None if a plane is unbounded. It allows for no stretch.
  std::vector<StretchMap> stretches;  ///< Of each group that shares one, which may be none.
  Range widths{infinity, 0};
  double mass = 0;             ///< At least the sum of the weights times the measures.
  double faintest = infinity;  ///< About the lowest that any one primitive peaks.
  bool has_sources = false;    ///< Whether a SteepnessTest applies.
  bool is_estimated = false;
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
  facts.has_sources = kernel.convex();
  const auto add = [&]<Primitive Shape>(const Shape& shape, const Style& style) {
    Sizing& sizing = facts.sizings.emplace_back(plain_sizing(style, dimension_of(shape)));
    if (!style.radius.empty()) {
      kernel.tabulate();
      const RadiusRule& rule = rules.try_emplace(style.blend, kernel, style.blend).first->second;
      sizing = rule.sizing(style.radius, sizing.dimension, taper_slope(shape, style.radius),
                           style.boost);
    }
    const StretchMap map(style.stretch);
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
    facts.has_sources = facts.has_sources && !Curved<Shape>;
  };
  for (const auto& element : skeleton) {
    std::visit([&](const Primitive auto& shape) { add(shape, element.style); }, element.shape);
  }

  if (bounded) {
    const double margin =
        1e-6 * bounds(pieces(skeleton, infinity)).sizes().norm() + 1e-9 * facts.widths.lower;
    facts.domain = hull_box(pieces(skeleton, margin), margin);
  }
  facts.has_sources = facts.has_sources && bounded;
  for (const StretchGroup& group : groups_by_stretch(skeleton)) {
    facts.stretches.emplace_back(*group.stretch);
  }
  return facts;
}

#ifdef SINEW_COMPILED
extern template SkeletonFacts facts_of(const Skeleton&, KernelTable&);
#endif

}  // namespace sinew::detail
