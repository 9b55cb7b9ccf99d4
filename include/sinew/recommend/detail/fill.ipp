#pragma once

#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/recommend/analyze.hpp"
#include "sinew/recommend/detail/correspondence.hpp"
#include "sinew/recommend/detail/skeleton_shape.hpp"
#include "sinew/recommend/fill.hpp"

namespace sinew::detail {

SINEW_INLINE Path cavities_near(const CriticalNet& net, const OrientedBox& domain,
                                double threshold) {
  Path cavities = Complement(net, domain, threshold).cavities();
  return cavities.empty() ? Complement(net, domain, 1.02 * threshold).cavities() : cavities;
}

SINEW_INLINE double clearance(const std::vector<Piece>& pieces, const Vector3& point) {
  return nearest_primitive(pieces, point).distance;
}

}  // namespace sinew::detail
