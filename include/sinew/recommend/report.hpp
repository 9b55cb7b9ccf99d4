#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/core/text.hpp"
#include "sinew/morse/sweep.hpp"
#include "sinew/recommend/defect.hpp"
#include "sinew/skeleton/features.hpp"

namespace sinew {

struct Recommendation {
  double lower = 0;
  double upper = 0;
  double threshold = 0;
  Match match = Match::none;
};

/// All that `analyze` finds. A field without a skeleton gets only `critical` and `sweep`.
struct Report {
  CriticalSet critical;
  Sweep sweep;
  SkeletonTopology skeleton;

  /// Above this critical value, something that the designer drew is lost.
  std::optional<double> break_value;
  std::optional<Recommendation> recommended;

  /// Where nothing is recommended: the best that can be had, and what is wrong with it.
  std::optional<Recommendation> fallback;
  std::vector<Defect> defects;

  /// The interval that holds a threshold. Throws InputError if the solid there is empty, or if the
  /// threshold is a critical value; the message then names the safe intervals on either side.
  [[nodiscard]] const Interval& interval_at(double threshold) const;
};

namespace detail {

inline std::string to_text(const Interval& interval) {
  return to_text(interval.lower, 10) + " to " + to_text(interval.upper, 10);
}

/// The intervals next to the critical value that is nearest to a threshold.
inline std::string safe_intervals(const std::vector<Interval>& intervals, double threshold) {
  const auto above =
      std::find_if(intervals.begin(), intervals.end(),
                   [&](const Interval& interval) { return interval.middle() > threshold; });
  if (above == intervals.end() || above == intervals.begin()) {
    return intervals.empty() ? "no interval is known"
                             : "the nearest safe interval is " +
                                   to_text(above == intervals.end() ? intervals.back() : *above);
  }
  return "the safe intervals on either side are " + to_text(*(above - 1)) + " and " +
         to_text(*above);
}

}  // namespace detail

inline const Interval& Report::interval_at(double threshold) const {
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
  throw InputError(name +
                   (empty ? " is above the highest peak, so the solid is empty; "
                          : " is a critical value, where the surface is singular; ") +
                   detail::safe_intervals(sweep.intervals, threshold));
}

}  // namespace sinew
