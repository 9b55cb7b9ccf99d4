#pragma once

#include <concepts>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/field/detail/radial/general_terms.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

/// The positions of the primitives that share a stretch, which may be none.
struct StretchGroup {
  const std::vector<Vector3>* stretch = nullptr;
  std::vector<std::size_t> members;
};

template <Primitive... Shapes>
std::vector<StretchGroup> groups_by_stretch(const BasicSkeleton<Shapes...>& skeleton,
                                            std::span<const std::size_t> chosen) {
  std::vector<StretchGroup> groups;
  for (const std::size_t k : chosen) {
    const std::vector<Vector3>& stretch = skeleton.at(k).style.stretch;
    std::size_t group = 0;
    while (group < groups.size() && *groups[group].stretch != stretch) {
      ++group;
    }
    if (group == groups.size()) {
      groups.push_back({&stretch, {}});
    }
    groups[group].members.push_back(k);
  }
  return groups;
}

template <Primitive... Shapes>
std::vector<StretchGroup> groups_by_stretch(const BasicSkeleton<Shapes...>& skeleton) {
  std::vector<std::size_t> all(skeleton.size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  return groups_by_stretch(skeleton, all);
}

/// Primitives that share a stretch, mapped to where their kernel is round. Each weight is divided
/// by the factor that the map brings to its primitive's measure.
struct RoundGroup {
  /// Throws InputError for a curved primitive of the user's, whose image is not known.
  template <Primitive Shape>
  void add(const Shape& shape, const Sizing& sizing) {
    if constexpr (std::same_as<Shape, Arc> || std::same_as<Shape, Circle> ||
                  std::same_as<Shape, Plane> || std::same_as<Shape, WeightedSegment>) {
      add_image(shape, sizing);
    } else if constexpr (Curved<Shape> || (Curve<Shape> && !std::same_as<Shape, Segment>)) {
      throw InputError(
          "a curved primitive of your own has a stretch; expected none, or arcs in its place");
    } else {
      add_image(shape.simplices(cutting_tolerance(sizing) * map.factors.lower), sizing);
    }
  }

  void add_image(const std::vector<Simplex>& simplices, const Sizing& sizing);
  void add_image(const Arc& arc, const Sizing& sizing);
  void add_image(const Circle& circle, const Sizing& sizing);
  void add_image(const Plane& plane, const Sizing& sizing);
  void add_image(const WeightedSegment& segment, const Sizing& sizing);

  StretchMap map;
  Skeleton skeleton{};
  std::vector<Sizing> sizings{};
  std::vector<std::size_t> all{};  ///< The positions in `skeleton`.
  GeneralTerms ellipses{};         ///< The images of arcs that are no longer circular.
};

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/stretch/round_group.ipp"
#endif
