#pragma once

#include <vector>

#include "sinew/thickness/map.hpp"

namespace sinew {

/// How to colour a thickness map.
struct ThicknessLegend {
  /// It leaves out the thinnest 2% of the walls' area and the thickest 2% of all, and is at least a
  /// tenth wide, so that neither outliers nor rounding take up the colours. But it reaches down to
  /// the map's `thinnest`.
  Range range{0, 1};

  /// The wall thickness at each vertex. It is NaN beside an edge, where that would look like a wall
  /// below the range.
  std::vector<double> values;
};

ThicknessLegend thickness_legend(const ThicknessMap& map);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/thickness/detail/legend.ipp"
#endif
