#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/mould/detail/frame.hpp"

namespace sinew::detail::mould {

/// The heights that a curve may have at one distance along it.
struct Slot {
  double place = 0;
  Range heights;
};

/// The heights of the shortest curve through some slots, whose places rise. The first and the last
/// slot must be single heights.
inline std::vector<double> taut_string(const std::vector<Slot>& slots) {
  std::vector<double> heights(slots.size(), slots.front().heights.lower);
  for (std::size_t apex = 0; apex + 1 < slots.size();) {
    Range slopes;
    std::size_t lowest = apex;  // The slots that set those.
    std::size_t highest = apex;
    std::size_t next = apex + 1;
    Range own;
    for (; next < slots.size(); ++next) {
      const double run = slots[next].place - slots[apex].place;
      own = {(slots[next].heights.lower - heights[apex]) / run,
             (slots[next].heights.upper - heights[apex]) / run};
      if (common(own, slopes).width() < 0) {
        break;
      }
      lowest = own.lower >= slopes.lower ? next : lowest;
      highest = own.upper <= slopes.upper ? next : highest;
      slopes = common(own, slopes);
    }
    const bool bends_up = own.lower > slopes.upper;
    const std::size_t end = bends_up ? highest : lowest;
    const double height = bends_up ? slots[end].heights.upper : slots[end].heights.lower;
    for (std::size_t k = apex + 1; k <= end; ++k) {
      const double share =
          (slots[k].place - slots[apex].place) / (slots[end].place - slots[apex].place);
      heights[k] = std::clamp(std::lerp(heights[apex], height, share), slots[k].heights.lower,
                              slots[k].heights.upper);
    }
    apex = end;
  }
  return heights;
}

/// The same for a closed curve of a given length, whose slots have no height in common.
inline std::vector<double> taut_loop(std::vector<Slot> slots, double length) {
  const auto top =
      std::ranges::max_element(slots, {}, [](const Slot& s) { return s.heights.lower; });
  const std::ptrdiff_t first = top - slots.begin();
  top->heights.upper = top->heights.lower;
  std::for_each(slots.begin(), top, [&](Slot& slot) { slot.place += length; });
  std::ranges::rotate(slots, top);
  slots.push_back({slots.front().place + length, slots.front().heights});
  std::vector<double> heights = taut_string(slots);
  heights.pop_back();
  std::ranges::rotate(heights, heights.end() - first);
  return heights;
}

}  // namespace sinew::detail::mould
