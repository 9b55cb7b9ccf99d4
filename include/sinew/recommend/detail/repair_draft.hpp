#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/recommend/influence.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"

namespace sinew::detail {

/// The field on a point, a whole line and a whole plane, and within all of space, for a gain of 1.
inline std::array<double, 4> ridge_fields(const KernelTable& kernel) {
  return {kernel.profile(0).value, kernel.along({0, -1e6, 1e6}).value,
          std::numbers::pi * kernel.tail(0), 4 * std::numbers::pi * kernel.whole_moments().second};
}

/// A skeleton under repair: the original styles, on primitives that may have been split, and the
/// adjustments to them.
template <Primitive... Shapes>
struct RepairDraft {
  explicit RepairDraft(BasicSkeleton<Shapes...> skeleton)
      : base(std::move(skeleton)), origins(base.size()), adjustments(base.size()) {
    std::iota(origins.begin(), origins.end(), std::size_t{0});
  }

  /// No radius is thinned below `least`, but none is raised to it.
  [[nodiscard]] BasicSkeleton<Shapes...> skeleton(double share, double least) const {
    BasicSkeleton<Shapes...> result = adjusted(base, adjustments, share);
    for (std::size_t k = 0; k < base.size() && least > 0; ++k) {
      if (const Radii& given = base[k].style.radius; !given.empty()) {
        Style style = result[k].style;
        const double thinnest = *std::min_element(given.begin(), given.end());
        style.radius = style.radius.at_least(std::min(least / thinning_of(style), thinnest));
        result.set_style(k, style);
      }
    }
    return result;
  }

  /// Gives every primitive without a radius the same s, their geometric mean.
  void equalise_widths() {
    double sum = 0;
    double count = 0;
    for (const auto& element : base) {
      sum += element.style.radius.empty() ? std::log(element.style.s) : 0;
      count += element.style.radius.empty() ? 1 : 0;
    }
    for (std::size_t k = 0; k < base.size(); ++k) {
      if (Style style = base[k].style; style.radius.empty()) {
        const double s = std::exp(sum / count);
        style.weight *= std::pow(s / style.s, dimension_at(base, k));
        style.s = s;
        base.set_style(k, style);
      }
    }
  }

  /// Cuts the far parts off a long segment that is not yet adjusted, so that they can stay as they
  /// are. The part near `place` keeps its position in the list.
  void isolate(std::size_t k, const Vector3& place) {
    constexpr double kept_widths = 4;
    const Segment* whole = std::get_if<Segment>(&base[k].shape);
    if (whole == nullptr || !adjustments[k].is_none()) {
      return;
    }
    const Segment segment = *whole;
    const Style style = base[k].style;
    const double length = segment.length();
    const double along = length * nearest_share(segment.a, segment.b, place);
    const auto radius_at = [&](double t) {
      return std::lerp(style.radius.front(), style.radius.back(), t / length);
    };
    const double reach = kept_widths * (style.radius.empty() ? 1 / style.s : radius_at(along));
    const double from = along > 2 * reach ? along - reach : 0;
    const double to = length - along > 2 * reach ? along + reach : length;
    const auto part = [&](double start, double end) {
      Style own = style;
      own.radius = style.radius.tapered() ? Radii{radius_at(start), radius_at(end)} : style.radius;
      return typename BasicSkeleton<Shapes...>::Element{
          Segment{segment.at(start), end == length ? segment.b : segment.at(end)}, own};
    };
    base.replace(k, part(from, to));
    for (const Range& rest : {Range{0, from}, Range{to, length}}) {
      if (rest.width() > 0) {
        base.add(part(rest.lower, rest.upper));
        origins.push_back(origins[k]);
        adjustments.emplace_back();
      }
    }
  }

  /// How far, as a logarithm, a primitive's ridge lies below the median one. Radii are level
  /// already.
  [[nodiscard]] double shortfall(std::size_t k, const std::array<double, 4>& ridges) const {
    const auto level = [&](std::size_t j) {
      const int dimension = dimension_at(base, j);
      const double gain = plain_sizing(base[j].style, dimension).gain;
      return std::log(gain * ridges.at(static_cast<std::size_t>(dimension))) +
             adjustments[j].strength;
    };
    std::vector<double> levels;
    for (std::size_t j = 0; j < base.size(); ++j) {
      if (base[j].style.radius.empty()) {
        levels.push_back(level(j));
      }
    }
    if (!base[k].style.radius.empty()) {
      return 0;
    }
    std::sort(levels.begin(), levels.end());
    return levels[levels.size() / 2] - level(k);
  }

  BasicSkeleton<Shapes...> base;
  std::vector<std::size_t> origins;
  std::vector<Adjustment> adjustments;
};

}  // namespace sinew::detail
