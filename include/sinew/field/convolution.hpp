#pragma once

#include "sinew/field/sums.hpp"
#include "sinew/kernel/kernel.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

/// One primitive's term of the field, prepared for evaluation. Each specialisation is built from
/// (kernel, shape, style), and has:
///
/// - `add_to<order>(sums, probe)`, which adds its share;
/// - `mass()`, its weight times its length, area or volume.
template <Kernel K, Primitive Shape>
class Convolution;

/// The units of an integral over `dimension` dimensions.
inline Units units_of(const Style& style, int dimension) {
  return {style.s, style.weight / std::pow(style.s, dimension)};
}

}  // namespace sinew::detail
