#pragma once

#include <cmath>

#include "sinew/core/detail/config.hpp"
#include "sinew/recommend/influence.hpp"

namespace sinew::detail {

SINEW_INLINE Style adjusted(Style style, int dimension, const Adjustment& adjustment) {
  if (style.radius.empty()) {
    style.s *= std::exp(adjustment.thinning);
    style.weight *= std::exp(adjustment.strength + dimension * adjustment.thinning);
    return style;
  }
  style.radius = style.radius.times(std::exp(-adjustment.thinning));
  style.boost *= std::exp(adjustment.strength);
  return style;
}

}  // namespace sinew::detail
