#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/field/detail/primitive_bounds.hpp"
#include "sinew/field/integral.hpp"
#include "sinew/skeleton/curves.hpp"

namespace sinew::detail {

/// A convex piece of a primitive, with enough known about its kernel to tell which way its
/// gradient points.
struct Source {
  Simplex simplex;
  std::array<double, 4> width{};  ///< At each corner.
  Range gain;                     ///< Times its measure.
  int dimension = 0;
  double slack = 0;         ///< How far the true primitive may be from the simplex.
  std::size_t stretch = 0;  ///< Which of the skeleton's it has.

  [[nodiscard]] Range widths() const {
    const auto [least, most] = std::minmax_element(width.begin(), width.begin() + simplex.size());
    return {*least, *most};
  }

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

  /// A part that is no larger than `most` and holds `point`. It keeps the whole's range of widths.
  [[nodiscard]] Source shrunk_to(const Vector3& point, double most) const {
    const double scale = slack > 0 || size() <= most ? 1 : most / size();
    Source part = *this;
    for (std::size_t k = 0; k < simplex.size(); ++k) {
      part.simplex[k] = point + scale * (simplex[k] - point);
    }
    part.gain = {gain.lower * std::pow(scale, dimension), gain.upper * std::pow(scale, dimension)};
    return part;
  }

  /// The half that is left when corner `moved` goes halfway to corner `kept`.
  [[nodiscard]] Source half(std::size_t moved, std::size_t kept) const {
    Source part = *this;
    part.simplex[moved] = (simplex[moved] + simplex[kept]) / 2;
    part.width[moved] = (width[moved] + width[kept]) / 2;
    part.gain = {gain.lower / 2, gain.upper / 2};
    return part;
  }
};

/// Chords so short that a stretch of curve, which lies in the ellipse that its length allows, is
/// close to each.
template <Curve C>
void add_curve_sources(std::vector<Source>& sources, const C& curve, const Sizing& sizing) {
  const double length = curve.length();
  const double count = std::clamp(std::ceil(8 * length / sizing.widths().lower), 24.0, 1e5);
  const auto width = [&](double k) {
    return std::lerp(sizing.width[0], sizing.width[1], k / count);
  };
  for (int step = 0; step < static_cast<int>(count); ++step) {
    const double k = step;
    const Simplex chord{curve.at(length * k / count), curve.at(length * (k + 1) / count)};
    const double slack =
        std::sqrt(std::max(square(1.00000001 * length / count) - square(chord.measure()), 0.0));
    const double gain = sizing.gain * length / count;
    sources.push_back({chord, {width(k), width(k + 1)}, {gain, gain}, 1, slack});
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
    sources.push_back(
        {simplex, {a, b, c, c}, {factor.lower * gain, factor.upper * gain}, sizing.dimension, 0});
  }
}

}  // namespace sinew::detail
