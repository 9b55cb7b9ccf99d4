#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/field/detail/stretch/round_group.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

struct StretchedOutline;

/// A skeleton in the terms that its ridges and mirrors are found from.
struct Outline {
  /// A simplex that adds weight ∫ K(r / width).
  struct Flat {
    Simplex simplex;
    double width = 0;
    double weight = 0;
  };

  /// The same along an arc. `ends` is empty for a circle.
  struct Round {
    ArcFrame arc;
    Path ends;
    double width = 0;
    double weight = 0;
  };

  std::vector<Flat> flats;
  std::vector<Round> rounds;
  std::vector<TermCluster> others;  ///< No motion leaves their fields alone.
  std::vector<StretchedOutline> stretched;
};

/// The primitives that share a stretch, in three ways.
struct StretchedOutline {
  StretchMap map;
  Outline shapes{};    ///< As if they had none.
  Outline round{};     ///< Where their kernel is round.
  Outline clusters{};  ///< All as `others`.
};

template <class Shape>
concept Polytope =
    std::same_as<Shape, Point> || std::same_as<Shape, Segment> || std::same_as<Shape, Triangle> ||
    std::same_as<Shape, Tetrahedron> || std::same_as<Shape, Plane>;

template <Primitive Shape>
void add_outline(Outline& outline, const Shape& shape, const Sizing& sizing) {
  if (!sizing.tapered()) {
    if constexpr (Polytope<Shape>) {
      for (const Simplex& simplex : shape.simplices(infinity)) {
        outline.flats.push_back({simplex, 1 / sizing.s, sizing.weight});
      }
      return;
    } else if constexpr (std::same_as<Shape, Arc>) {
      outline.rounds.push_back({shape.frame(), {shape.a, shape.b}, 1 / sizing.s, sizing.weight});
      return;
    } else if constexpr (std::same_as<Shape, Circle>) {
      outline.rounds.push_back({shape.frame(), {}, 1 / sizing.s, sizing.weight});
      return;
    }
  }
  outline.others.push_back(cluster_of(shape, sizing));
}

template <Primitive... Shapes>
void add_outlines(Outline& outline, const BasicSkeleton<Shapes...>& skeleton,
                  std::span<const Sizing> sizings, std::span<const std::size_t> chosen) {
  for (const std::size_t k : chosen) {
    std::visit([&](const Primitive auto& shape) { add_outline(outline, shape, sizings[k]); },
               skeleton[k].shape);
  }
}

/// An arc that becomes an ellipse is one of the whole's `others`.
template <Primitive... Shapes>
void add_stretched(Outline& whole, const BasicSkeleton<Shapes...>& skeleton,
                   std::span<const Sizing> sizings, const StretchGroup& group) {
  StretchedOutline outline{StretchMap(*group.stretch)};
  RoundGroup round{outline.map};
  for (const std::size_t k : group.members) {
    const auto add = [&](const Primitive auto& shape) {
      TermCluster cluster = cluster_of(shape, sizings[k]);
      cluster.widths = outline.map.stretched(cluster.widths);
      const std::size_t before = round.all.size();
      round.add(shape, sizings[k]);
      (round.all.size() > before ? outline.clusters : whole).others.push_back(cluster);
    };
    std::visit(add, skeleton[k].shape);
  }
  if (!round.all.empty()) {
    add_outlines(outline.shapes, skeleton, sizings, group.members);
    add_outlines(outline.round, round.skeleton, round.sizings, round.all);
    whole.stretched.push_back(std::move(outline));
  }
}

/// The skeleton must be bounded.
template <Primitive... Shapes>
Outline outline_of(const BasicSkeleton<Shapes...>& skeleton, std::span<const Sizing> sizings) {
  Outline outline;
  for (const StretchGroup& group : groups_by_stretch(skeleton)) {
    if (group.stretch->empty()) {
      add_outlines(outline, skeleton, sizings, group.members);
    } else {
      add_stretched(outline, skeleton, sizings, group);
    }
  }
  return outline;
}

#ifdef SINEW_COMPILED
extern template Outline outline_of(const Skeleton&, std::span<const Sizing>);
#endif

}  // namespace sinew::detail
