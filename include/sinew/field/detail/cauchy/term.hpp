#pragma once

#include <cmath>

#include "sinew/field/detail/sums.hpp"
#include "sinew/field/integral.hpp"

// Each Cauchy term is one primitive, prepared for evaluation in closed form on vector lanes. Its
// `add_to<order>(sums, probe)` adds its share of the field; segments are added several at a time.

namespace sinew::detail {

/// The units of an integral over `dimension` dimensions.
inline Units units_of(const Sizing& sizing, int dimension) {
  return {sizing.s, sizing.weight / std::pow(sizing.s, dimension)};
}

}  // namespace sinew::detail
