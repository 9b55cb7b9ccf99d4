#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "sinew/spline/tessellate.hpp"

namespace sinew {

/// One border of a patch. Sides 0 to 3 run anticlockwise: v least, u greatest, v greatest, u least.
struct PatchSide {
  std::size_t patch = 0;
  std::size_t side = 0;
};

/// A border that two patches share.
struct Seam {
  std::array<PatchSide, 2> sides;
  std::vector<double> angles;  ///< Between the normals, in degrees, at even steps along the first.
  double curvature_jump = 0;   ///< The largest difference in mean curvature at those.
};

/// The whole borders that patches share, with the same parameter up to direction and scale, and how
/// smooth each is at the middles of `samples` equal steps.
std::vector<Seam> seams_of(const std::vector<NurbsSurface>& patches, std::size_t samples);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/seams.ipp"
#endif
