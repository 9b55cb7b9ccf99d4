#pragma once

#include <concepts>
#include <cstddef>
#include <span>
#include <variant>
#include <vector>

#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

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
};

template <class Shape>
concept Polytope =
    std::same_as<Shape, Point> || std::same_as<Shape, Segment> || std::same_as<Shape, Triangle> ||
    std::same_as<Shape, Tetrahedron> || std::same_as<Shape, Plane>;

template <Primitive Shape>
void add_outline(Outline& outline, const Shape& shape, const Sizing& sizing, const Style& style) {
  if (!sizing.tapered() && style.stretch.empty()) {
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
  TermCluster& other = outline.others.emplace_back(cluster_of(shape, sizing));
  other.widths = StretchMap(style.stretch).stretched(other.widths);
}

/// The skeleton must be bounded.
template <Primitive... Shapes>
Outline outline_of(const BasicSkeleton<Shapes...>& skeleton, std::span<const Sizing> sizings) {
  Outline outline;
  for (std::size_t k = 0; k < skeleton.size(); ++k) {
    const auto& element = skeleton[k];
    std::visit(
        [&](const Primitive auto& shape) {
          add_outline(outline, shape, sizings[k], element.style);
        },
        element.shape);
  }
  return outline;
}

#ifdef SINEW_COMPILED
extern template Outline outline_of(const Skeleton&, std::span<const Sizing>);
#endif

}  // namespace sinew::detail
