#pragma once

#include <optional>
#include <string>
#include <vector>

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
Recommendation middle_of(const Interval& interval);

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

  bool stopped = false;  ///< The monitor asked to stop, so all else is empty.

  /// The interval that holds a threshold. Throws InputError if the solid there is empty, or if the
  /// threshold is a critical value; the message then names the safe intervals on either side.
  [[nodiscard]] const Interval& interval_at(double threshold) const;

  /// The thresholds at which it is not known whether the solid has the skeleton's topology, rising:
  /// those that are too faint, in a flat region's range, or not certified. Only if there are none
  /// does the lack of a recommendation mean that no threshold matches.
  [[nodiscard]] std::vector<Range> open_ranges() const;

  /// Names, in words, the intervals next to the critical value that is nearest to a threshold.
  [[nodiscard]] std::string safe_intervals(double threshold) const;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/recommend/detail/report.ipp"
#endif
