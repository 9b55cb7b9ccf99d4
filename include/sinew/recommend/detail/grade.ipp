#pragma once

#include <algorithm>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/morse/detail/tilted_field.hpp"
#include "sinew/recommend/detail/diagnosis.hpp"
#include "sinew/recommend/detail/grade.hpp"
#include "sinew/recommend/report.hpp"

namespace sinew::detail {

inline void grade_intervals(const FieldView& field, const Range& breaking, Report& report) {
  std::vector<Interval>& intervals = report.sweep.intervals;
  for (const Interval& interval : intervals) {
    if (interval.middle() < breaking.lower) {
      report.break_value = interval.upper;
    }
  }
  const TiltedField tilted(field, report.sweep.net.tilt, report.sweep.net.pivot);
  const FieldView traced(tilted);
  for (Interval& interval : intervals) {
    if (interval.betti != report.skeleton.betti()) {
      interval.match = Match::none;
    } else if (interval.middle() > breaking.lower ||
               !corresponds(traced, report.sweep.net, report.skeleton, interval.middle())) {
      interval.match = Match::betti;
    } else {
      interval.match = interval.upper == report.break_value ? Match::faithful : Match::webbed;
    }
  }
}

/// The highest threshold below a level that is well away from every critical value.
inline std::optional<double> ground_below(const CriticalSet& critical, const Range& level) {
  std::optional<double> ground;
  for (const Interval& gap : intervals_between(critical)) {
    if (gap.middle() < level.lower && gap.upper > 1.2 * gap.lower) {
      ground = gap.upper - (gap.upper - gap.lower) / 3;
    }
  }
  return ground;
}

SINEW_INLINE void grade(const FieldView& field, const std::vector<Piece>& pieces,
                        const std::function<Sweep(double)>& sweep_from, Report& report) {
  const Range breaking = break_level(field, report.critical, pieces);
  grade_intervals(field, breaking, report);
  const std::vector<Interval>& intervals = report.sweep.intervals;
  const auto matches = [](const Interval& interval) { return interval.match >= Match::webbed; };
  if (breaking.lower >= report.sweep.net.ground ||
      std::any_of(intervals.begin(), intervals.end(), matches)) {
    return;
  }
  if (const std::optional<double> ground = ground_below(report.critical, breaking)) {
    if (Sweep lower = sweep_from(*ground); lower.net.complete()) {
      report.sweep = std::move(lower);
      grade_intervals(field, breaking, report);
    }
  }
}

SINEW_INLINE std::vector<Defect> defects_at(const FieldView& field,
                                            const std::vector<Piece>& pieces, const Report& report,
                                            const Interval& interval) {
  if (interval.match >= Match::webbed) {
    return {};
  }
  if (report.fallback && interval.contains(report.fallback->threshold)) {
    return report.defects;
  }
  const TiltedField tilted(field, report.sweep.net.tilt, report.sweep.net.pivot);
  const FieldView traced(tilted);
  return Diagnosis(traced, report.sweep.net, report.skeleton, pieces, interval.middle()).defects();
}

SINEW_INLINE void fall_back(const FieldView& field, const std::vector<Piece>& pieces,
                            Report& report) {
  std::optional<Interval> best;
  for (const Interval& interval : report.sweep.intervals) {
    if (interval.upper <= report.break_value && interval.upper > 1.02 * interval.lower) {
      best = interval;
    }
  }
  if (best) {
    report.defects = defects_at(field, pieces, report, *best);
    report.fallback = middle_of(*best);
  }
}

}  // namespace sinew::detail
