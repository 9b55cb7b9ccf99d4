#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include "page.hpp"

namespace cli {

/// How the maps of one name are coloured.
struct Legend {
  std::string name;
  std::string unit;
  ColourScale scale = ColourScale::sequential;
  sinew::Range range;                    ///< Between the ends of the ramp.
  std::optional<sinew::Range> extremes;  ///< Of the finite values, if there are any.
  bool has_gaps = false;                 ///< Whether some value is not finite.
  std::vector<double> categories{};      ///< All the values of a categorical map, rising.

  /// The colours of a ramp. Categories take them in turn.
  static constexpr std::ptrdiff_t colours = 7;

  /// 0 and 1 at the ends of the ramp, and NaN for a value that is not finite. An outlier is held
  /// near the ramp, or it would tint the whole of its triangles.
  [[nodiscard]] float place_of(double value) const {
    if (!std::isfinite(value)) {
      return std::numeric_limits<float>::quiet_NaN();
    }
    if (scale == ColourScale::categorical) {
      const auto rank = std::ranges::lower_bound(categories, value) - categories.begin();
      return static_cast<float>(rank % colours) / (colours - 1);
    }
    const double width = std::max(range.width(), std::numeric_limits<double>::min());
    return static_cast<float>(std::clamp(0.5 + (value - range.middle()) / width, -1.0, 2.0));
  }
};

/// Leaves out 2% of the values at each end.
inline sinew::Range robust_range(const std::vector<double>& sorted, ColourScale scale) {
  if (sorted.empty()) {
    return {0, 0};
  }
  const std::size_t outliers = sorted.size() / 50;
  const sinew::Range range{sorted[outliers], sorted[sorted.size() - 1 - outliers]};
  const double size = std::max(std::abs(range.lower), std::abs(range.upper));
  return scale == ColourScale::diverging ? sinew::Range{-size, size} : range;
}

/// The maps must have one name.
inline Legend legend_of(const std::vector<const ScalarMap*>& maps) {
  std::vector<double> finite;
  std::size_t total = 0;
  for (const ScalarMap* map : maps) {
    std::ranges::copy_if(map->values, std::back_inserter(finite),
                         [](double value) { return std::isfinite(value); });
    total += map->values.size();
  }
  std::ranges::sort(finite);
  const ScalarMap& first = *maps.front();
  Legend legend{first.name,   first.unit,
                first.scale,  first.range.value_or(robust_range(finite, first.scale)),
                std::nullopt, finite.size() < total};
  if (!finite.empty()) {
    legend.extremes = {finite.front(), finite.back()};
  }
  if (first.scale == ColourScale::categorical) {
    std::ranges::unique_copy(finite, std::back_inserter(legend.categories));
  }
  return legend;
}

/// One for each name, in the order of their first use.
inline std::vector<Legend> legends_of(const Page& page) {
  std::vector<const ScalarMap*> maps;
  for (const Layer& layer : page.layers) {
    for (const PageMesh& part : layer.meshes) {
      for (const ScalarMap& map : part.maps) {
        maps.push_back(&map);
      }
    }
  }
  std::vector<Legend> legends;
  while (!maps.empty()) {
    const auto is_namesake = [&name = maps.front()->name](const ScalarMap* map) {
      return map->name == name;
    };
    std::vector<const ScalarMap*> namesakes;
    std::ranges::copy_if(maps, std::back_inserter(namesakes), is_namesake);
    std::erase_if(maps, is_namesake);
    legends.push_back(legend_of(namesakes));
  }
  return legends;
}

}  // namespace cli
