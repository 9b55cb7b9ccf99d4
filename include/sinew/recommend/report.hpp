#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "sinew/core/detail/text.hpp"
#include "sinew/core/error.hpp"
#include "sinew/morse/sweep.hpp"
#include "sinew/recommend/defect.hpp"
#include "sinew/skeleton/features.hpp"

namespace sinew {

/// A threshold, and the interval that it lies in.
struct Recommendation {
  double lower = 0;
  double upper = 0;
  double threshold = 0;
  Match match = Match::none;
  bool certified = false;  ///< The interval and its Betti numbers are proven.
};

/// The middle of an interval.
inline Recommendation middle_of(const Interval& interval) {
  return {interval.lower, interval.upper, interval.middle(), interval.match, interval.certified};
}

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

  /// Names, in words, the intervals next to the critical value that is nearest to a threshold.
  [[nodiscard]] std::string safe_intervals(double threshold) const;
};

inline std::string Report::safe_intervals(double threshold) const {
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
