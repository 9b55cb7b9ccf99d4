#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/spline/detail/sewing.hpp"
#include "sinew/spline/seams.hpp"

namespace sinew {

SINEW_INLINE std::vector<Seam> seams_of(const std::vector<NurbsSurface>& patches,
                                        std::size_t samples) {
  const detail::Sewing sewing(patches);
  std::vector<Seam> seams;
  for (std::size_t k = 0; k < sewing.twins.size(); ++k) {
    const std::size_t twin = sewing.twins[k];
    if (twin == detail::Sewing::open || twin < k) {
      continue;
    }
    Seam& seam = seams.emplace_back(Seam{{{{k / 4, k % 4}, {twin / 4, twin % 4}}}, {}});
    for (std::size_t step = 0; step < samples; ++step) {
      const double share = (static_cast<double>(step) + 0.5) / static_cast<double>(samples);
      const auto own = detail::along_side(patches[k / 4], k % 4, share);
      const auto other = detail::along_side(patches[twin / 4], twin % 4, 1 - share);
      const double chord = (own.normal() - other.normal()).norm();
      seam.angles.push_back(360 / std::numbers::pi * std::asin(std::min(chord / 2, 1.0)));
      seam.curvature_jump =
          std::max(seam.curvature_jump, std::abs(own.mean_curvature() - other.mean_curvature()));
    }
  }
  return seams;
}

}  // namespace sinew
