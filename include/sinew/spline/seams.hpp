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

namespace detail {

/// The patch at a share of the way along a side.
NurbsSurface::Derivatives along_side(const NurbsSurface& patch, std::size_t side, double share);

/// How patches meet. Corner and side k of patch p are number 4p + k; side k leaves corner k.
struct Sewing {
  static constexpr std::size_t open = -std::size_t{1};

  std::vector<std::size_t> corners;  ///< The first corner at the same place.
  std::vector<std::size_t> twins;    ///< The side that runs back along the same curve, or `open`.

  explicit Sewing(const std::vector<NurbsSurface>& patches) : twins(4 * patches.size(), open) {
    Path starts;
    Path thirds;  // Of each side, one and two thirds of the way.
    for (std::size_t k = 0; k < twins.size(); ++k) {
      const auto at = [&](double share) { return along_side(patches[k / 4], k % 4, share).point; };
      starts.push_back(at(0));
      thirds.insert(thirds.end(), {at(1.0 / 3), at(2.0 / 3)});
    }
    const double tolerance = seam_tolerance(patches);
    corners = first_copies(starts, tolerance);
    const std::vector<std::size_t> firsts = first_copies(thirds, tolerance);
    for (std::size_t k = 0; k < twins.size(); ++k) {
      const std::size_t other = firsts[2 * k] / 2;
      if (other < k && twins[other] == open && firsts[2 * k] == 2 * other + 1 &&
          firsts[2 * k + 1] == 2 * other && corners[k] == corners[end_of(other)] &&
          corners[other] == corners[end_of(k)]) {
        twins[k] = other;
        twins[other] = k;
      }
    }
  }

  /// The corner at which a side ends.
  static std::size_t end_of(std::size_t side) { return side - side % 4 + (side + 1) % 4; }
};

}  // namespace detail

/// The whole borders that patches share, with the same parameter up to direction and scale, and how
/// smooth each is at the middles of `samples` equal steps.
std::vector<Seam> seams_of(const std::vector<NurbsSurface>& patches, std::size_t samples);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/seams.ipp"
#endif
