#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/field/detail/stretch/round_group.hpp"
#include "sinew/field/integral.hpp"
#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/skeleton/curves.hpp"

namespace sinew::detail {

/// A convex piece of a primitive, with enough known about its kernel to tell which way its
/// gradient points.
struct Source {
  Simplex simplex;
  std::array<double, 4> width{};  ///< At each corner.
  Range gain;                     ///< Times its measure.
  int dimension = 0;
  double slack = 0;  ///< How far each point of the true primitive may be from its place here.
  std::size_t stretch = 0;  ///< Which of the skeleton's it has.
  std::size_t halves = 0;   ///< Where two sources with less slack stand for it, in a row; or 0.
  bool is_half = false;

  [[nodiscard]] Range widths() const {
    Range range{width[0], width[0]};
    for (std::size_t k = 1; k < simplex.size(); ++k) {
      range = {std::min(range.lower, width[k]), std::max(range.upper, width[k])};
    }
    return range;
  }

  [[nodiscard]] bool is_tapered() const { return widths().width() > 0; }

  [[nodiscard]] Range mass() const {
    const Range range = widths();
    Range result = gain;
    for (int k = 0; k < dimension; ++k) {
      result = {result.lower / range.upper, result.upper / range.lower};
    }
    return result;
  }

  [[nodiscard]] std::pair<std::size_t, std::size_t> longest_edge() const {
    std::pair<std::size_t, std::size_t> longest;
    for (std::size_t a = 0; a < simplex.size(); ++a) {
      for (std::size_t b = 0; b < a; ++b) {
        if ((simplex[a] - simplex[b]).squaredNorm() >
            (simplex[longest.first] - simplex[longest.second]).squaredNorm()) {
          longest = {a, b};
        }
      }
    }
    return longest;
  }

  [[nodiscard]] double size() const {
    const auto [a, b] = longest_edge();
    return (simplex[a] - simplex[b]).norm();
  }

  /// Scaled about one of its points. A sheet keeps the whole's range of widths.
  [[nodiscard]] Source shrunk_to(const Vector3& point, double scale) const {
    Source part = *this;
    for (std::size_t k = 0; k < simplex.size(); ++k) {
      part.simplex[k] = point + scale * (simplex[k] - point);
    }
    if (simplex.size() == 2 && width[0] != width[1]) {
      const double here =
          std::lerp(width[0], width[1], nearest_share(simplex[0], simplex[1], point));
      part.width = {std::lerp(here, width[0], scale), std::lerp(here, width[1], scale)};
    }
    for (std::size_t k = 1; k < simplex.size(); ++k) {
      part.gain = {part.gain.lower * scale, part.gain.upper * scale};
    }
    return part;
  }

  /// What is left when corner `moved` goes a share of the way to corner `kept`.
  [[nodiscard]] Source part(std::size_t moved, std::size_t kept, double share) const {
    Source rest = *this;
    rest.simplex[moved] += share * (simplex[kept] - simplex[moved]);
    rest.width[moved] += share * (width[kept] - width[moved]);
    rest.gain = {gain.lower * (1 - share), gain.upper * (1 - share)};
    rest.halves = 0;
    return rest;
  }
};

/// Adds a straight source, in parts over which the width changes little.
inline void add_source(std::vector<Source>& sources, const Source& source) {
  const Range widths = source.widths();
  if (widths.upper > 1.3 * widths.lower && source.size() > widths.lower) {
    const auto [a, b] = source.longest_edge();
    add_source(sources, source.part(a, b, 0.5));
    add_source(sources, source.part(b, a, 0.5));
  } else {
    sources.push_back(source);
  }
}

/// A stretch of curve of length l stays within √(l² - c²) / 2 of a point that moves evenly along
/// its chord, of length c.
template <Curve C>
Source chord_of(const C& curve, const Sizing& sizing, const Range& share) {
  const double length = curve.length() * share.width();
  const auto width = [&](double t) { return std::lerp(sizing.width[0], sizing.width[1], t); };
  const Simplex chord{curve.at(curve.length() * share.lower),
                      curve.at(curve.length() * share.upper)};
  const double excess = std::max(square(1.00000001 * length) - square(chord.measure()), 0.0);
  const double gain = sizing.gain * length;
  return {chord, {width(share.lower), width(share.upper)}, {gain, gain}, 1, std::sqrt(excess) / 2};
}

/// Gives source k, a chord, halves within halves until they are close to the curve.
template <Curve C>
void add_halves(std::vector<Source>& sources, std::size_t k, const C& curve, const Sizing& sizing,
                const Range& share) {
  if (sources[k].slack < 3e-4 * sources[k].widths().lower || share.width() < 2e-5) {
    return;
  }
  const std::size_t first = sources[k].halves = sources.size();
  const std::array<Range, 2> shares = {
      {{share.lower, share.middle()}, {share.middle(), share.upper}}};
  for (const Range& half : shares) {
    sources.push_back(chord_of(curve, sizing, half));
    sources.back().is_half = true;
  }
  add_halves(sources, first, curve, sizing, shares[0]);
  add_halves(sources, first + 1, curve, sizing, shares[1]);
}

template <Curve C>
void add_curve_sources(std::vector<Source>& sources, const C& curve, const Sizing& sizing,
                       const Range& share = {0, 1}) {
  const Source chord = chord_of(curve, sizing, share);
  const Range widths = chord.widths();
  if ((chord.slack > widths.lower || widths.upper > 1.3 * widths.lower) && share.width() > 2e-5) {
    add_curve_sources(sources, curve, sizing, {share.lower, share.middle()});
    add_curve_sources(sources, curve, sizing, {share.middle(), share.upper});
  } else {
    sources.push_back(chord);
    add_halves(sources, sources.size() - 1, curve, sizing, share);
  }
}

template <Primitive Shape>
void add_sources(std::vector<Source>& sources, const Shape& shape, const Sizing& sizing) {
  Range factor{1, 1};
  if constexpr (std::same_as<Shape, WeightedSegment>) {
    const auto [least, most] = std::minmax_element(shape.weights.begin(), shape.weights.end());
    factor = {*least, *most};
  } else if constexpr (Curve<Shape> && !std::same_as<Shape, Segment>) {
    add_curve_sources(sources, shape, sizing);
    return;
  }
  const auto [a, b, c] = sizing.width;
  for (const Simplex& simplex : shape.simplices(cutting_tolerance(sizing))) {
    const double gain = sizing.gain * simplex.measure();
    add_source(
        sources,
        {simplex, {a, b, c, c}, {factor.lower * gain, factor.upper * gain}, sizing.dimension, 0});
  }
}

/// The skeleton must be bounded.
template <Primitive... Shapes>
std::vector<Source> sources_of(const BasicSkeleton<Shapes...>& skeleton,
                               std::span<const Sizing> sizings) {
  std::vector<Source> sources;
  std::size_t stretch = 0;
  for (const StretchGroup& group : groups_by_stretch(skeleton)) {
    const std::size_t first = sources.size();
    for (const std::size_t k : group.members) {
      std::visit([&](const Primitive auto& shape) { add_sources(sources, shape, sizings[k]); },
                 skeleton[k].shape);
    }
    for (Source& source : std::span(sources).subspan(first)) {
      source.stretch = stretch;
    }
    ++stretch;
  }
  return sources;
}

#ifdef SINEW_COMPILED
extern template std::vector<Source> sources_of(const Skeleton&, std::span<const Sizing>);
#endif

}  // namespace sinew::detail
