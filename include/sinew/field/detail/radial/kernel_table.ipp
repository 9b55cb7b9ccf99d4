#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/radial/kernel_table.hpp"

namespace sinew::detail {

/// Within a cell, each derivative grows from its value at the start by at most the next one's
/// bound.
SINEW_INLINE Ceiling KernelTable::ceiling_within(double from, double to) const {
  const double third = third_bound(from);
  const Profile here = profile(from * from);
  double second = std::max(std::abs(2 * here.slope),
                           std::abs(2 * here.slope + 4 * from * from * here.curvature)) +
                  (to - from) * third;
  for (const Kink& kink : kinks_) {
    second += from <= kink.distance && kink.distance <= to ? kink.jump : 0;
  }
  return {here.value, 2 * from * std::abs(here.slope) + (to - from) * second, second, third};
}

SINEW_INLINE void KernelTable::tabulate() {
  if (!ceilings_.empty()) {
    return;
  }
  if (support_ < infinity) {
    breaks_.push_back(support_);
  }
  for (const Kink& kink : kinks_) {
    breaks_.push_back(kink.distance);
  }
  std::sort(breaks_.begin(), breaks_.end());
  breaks_.erase(std::unique(breaks_.begin(), breaks_.end()), breaks_.end());
  std::size_t count = 1;
  while (count < all_cells && profile(square(start_of(count - 1))).value > 0) {
    ++count;
  }
  ceilings_.resize(count);
  moments_.resize(count);
  Ceiling beyond;
  for (std::size_t cell = count; cell-- > 0;) {
    const double from = start_of(cell);
    const double to = start_of(cell + 1);
    const Ceiling here = from < support_ ? ceiling_within(from, to) : Ceiling{};
    beyond = {std::max(beyond.value, here.value), std::max(beyond.first, here.first),
              std::max(beyond.second, here.second), std::max(beyond.third, here.third)};
    ceilings_[cell] = beyond;
    if (cell + 1 < count) {
      const Moments part = moments_between(*this, from, to);
      moments_[cell] = {moments_[cell + 1].first + part.first,
                        moments_[cell + 1].second + part.second};
    }
  }
}

}  // namespace sinew::detail
