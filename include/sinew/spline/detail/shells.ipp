#pragma once

#include <cstddef>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/detail/gauss.hpp"
#include "sinew/spline/shells.hpp"

namespace sinew {

SINEW_INLINE double enclosed_volume(const std::vector<NurbsSurface>& patches) {
  const auto nodes_of = [](const SplineBasis& basis) {
    const std::vector<double> breaks = basis.breaks();
    std::vector<detail::GaussNode> nodes;
    for (std::size_t k = 1; k < breaks.size(); ++k) {
      const double width = breaks[k] - breaks[k - 1];
      for (const detail::GaussNode& node : detail::gauss_rule<5>()) {
        nodes.push_back({breaks[k - 1] + width * node.position, width * node.weight});
      }
    }
    return nodes;
  };
  double volume = 0;
  for (const NurbsSurface& patch : patches) {
    const std::vector<detail::GaussNode> across = nodes_of(patch.bases[1]);
    for (const detail::GaussNode& u : nodes_of(patch.bases[0])) {
      for (const detail::GaussNode& v : across) {
        const NurbsSurface::Derivatives at = patch.derivatives(u.position, v.position, 1);
        volume += u.weight * v.weight * (at.point - patches[0].points[0]).dot(at.u.cross(at.v)) / 3;
      }
    }
  }
  return volume;
}

}  // namespace sinew
