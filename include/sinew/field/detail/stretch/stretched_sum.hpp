#pragma once

#include <optional>
#include <vector>

#include "sinew/field/detail/any_integral.hpp"
#include "sinew/skeleton/detail/stretch_map.hpp"

namespace sinew::detail {

/// The integral of some primitives in the space where their kernel is round. Without a map, that is
/// the model's own space.
struct RoundIntegral {
  AnyIntegral integral;
  std::optional<StretchMap> map{};
};

/// Their sum, in the model's own space.
AnyIntegral sum_of(std::vector<RoundIntegral> parts);

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/stretch/stretched_sum.ipp"
#endif
