#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/detail/text.hpp"
#include "sinew/core/error.hpp"
#include "sinew/recommend/report.hpp"

namespace sinew {

SINEW_INLINE Recommendation middle_of(const Interval& interval) {
  return {interval.lower, interval.upper, interval.middle(), interval.match, interval.certified};
}

SINEW_INLINE std::vector<Range> Report::open_ranges() const {
  if (!critical.certified) {
    return {{0, infinity}};
  }
  std::vector<Range> ranges;
  double known = 0;
  const auto leave_open_to = [&](double upper) {
    if (upper > known * (1 + detail::level_tolerance)) {
      ranges.push_back({known, upper});
    }
  };
  for (const Interval& interval : sweep.intervals) {
    // If the skeleton breaks below the ground, its loops and voids cannot be followed there.
    const bool ungraded = interval.match == Match::betti && interval.upper <= break_value &&
                          break_value < sweep.net.ground;
    if (interval.certified && !ungraded) {
      leave_open_to(interval.lower);
      known = interval.upper;
    }
  }
  double highest = critical.points.empty() ? 0 : critical.points.back().value;
  for (const DegenerateRegion& region : critical.degenerate) {
    highest = std::max(highest, region.values.upper);
  }
  leave_open_to(highest);
  return ranges;
}

SINEW_INLINE std::string Report::safe_intervals(double threshold) const {
  const std::vector<Interval>& all = sweep.intervals;
  const auto words = [](const Interval& interval) {
    return detail::to_text(interval.lower, 10) + " to " + detail::to_text(interval.upper, 10);
  };
  const auto above = std::find_if(all.begin(), all.end(), [&](const Interval& interval) {
    return interval.middle() > threshold;
  });
  if (all.empty()) {
    return "no safe interval is known";
  }
  if (above == all.begin() || above == all.end()) {
    return "the nearest safe interval is " + words(above == all.end() ? all.back() : *above);
  }
  return "the safe intervals on either side are " + words(*(above - 1)) + " and " + words(*above);
}

SINEW_INLINE const Interval& Report::interval_at(double threshold) const {
  const std::string name = "the threshold " + detail::to_text(threshold, 10);
  if (!(threshold > 0)) {
    throw InputError(name + " leaves all of space solid; expected a positive number");
  }
  const double margin = detail::level_tolerance * threshold;
  for (const Interval& interval : sweep.intervals) {
    if (interval.lower + margin < threshold && threshold < interval.upper - margin) {
      return interval;
    }
  }
  const bool empty = !sweep.intervals.empty() && threshold > 1.00001 * sweep.intervals.back().upper;
  if (!sweep.intervals.empty() && threshold < 0.99999 * sweep.intervals.front().lower) {
    throw InputError(name + " is too faint to analyse with this kernel; " +
                     safe_intervals(threshold));
  }
  throw InputError(name +
                   (empty ? " is above the highest peak, so the solid is empty; "
                          : " is a critical value, where the surface is singular; ") +
                   safe_intervals(threshold));
}

}  // namespace sinew
