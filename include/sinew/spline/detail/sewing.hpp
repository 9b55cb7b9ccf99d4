#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/spline/nurbs.hpp"

namespace sinew::detail {

/// How far apart rounding may put the two copies of a point that patches share.
inline double seam_tolerance(const std::vector<NurbsSurface>& patches) {
  Box box;
  for (const NurbsSurface& patch : patches) {
    for (const Vector3& point : patch.points) {
      box.extend(point);
    }
  }
  return box.isEmpty() ? 0 : 1e-9 * box.sizes().norm() + 256 * epsilon * box.center().norm();
}

/// The patch at a share of the way along a side.
inline NurbsSurface::Derivatives along_side(const NurbsSurface& patch, std::size_t side,
                                            double share) {
  const std::array<std::array<double, 2>, 4> places = {
      {{share, 0}, {1, share}, {1 - share, 1}, {0, 1 - share}}};
  const auto parameter = [&](std::size_t k) {
    const Range domain = patch.bases[k].domain();
    return domain.lower + places[side][k] * domain.width();
  };
  return patch.derivatives(parameter(0), parameter(1));
}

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
    corners = weld_points(starts, tolerance);
    const std::vector<std::size_t> firsts = weld_points(thirds, tolerance);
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

}  // namespace sinew::detail
