#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/critical/critical_set.hpp"

namespace sinew::detail {

/// For each old critical point, the new one that it has become, if any. Points of one index are
/// paired from the nearest on, up to `reach` apart.
std::vector<std::optional<std::size_t>> successors(const std::vector<CriticalPoint>& before,
                                                   const std::vector<CriticalPoint>& after,
                                                   double reach);

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/point_tracking.ipp"
#endif
