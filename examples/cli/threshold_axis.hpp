#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/recommend/report.hpp"
#include "words.hpp"

namespace cli {

/// Lays the intervals of a sweep side by side from 0 to 1. Half of that length is shared equally,
/// so that the narrowest can be seen and pointed at, and half in proportion to their widths.
class ThresholdAxis {
 public:
  explicit ThresholdAxis(const std::vector<sinew::Interval>& intervals) : intervals_(intervals) {
    double total = 0;
    for (const sinew::Interval& interval : intervals) {
      total += interval.upper - interval.lower;
    }
    const double equal_share = 1 / static_cast<double>(std::max<std::size_t>(intervals.size(), 1));
    for (const sinew::Interval& interval : intervals) {
      const double own_share = (interval.upper - interval.lower) / total;
      edges_.push_back(edges_.back() + (equal_share + own_share) / 2);
    }
  }

  /// Where an interval starts, and the one before it ends.
  [[nodiscard]] double edge(std::size_t k) const { return edges_[k]; }
  [[nodiscard]] double width(std::size_t k) const { return edges_[k + 1] - edges_[k]; }

  /// Where a threshold of interval k lies.
  [[nodiscard]] double at(std::size_t k, double threshold) const {
    const sinew::Interval& interval = intervals_[k];
    return edge(k) + width(k) * (threshold - interval.lower) / (interval.upper - interval.lower);
  }

  /// A threshold of interval k, in enough digits to tell it from the interval's ends.
  [[nodiscard]] std::string text(std::size_t k, double threshold) const {
    const sinew::Interval& interval = intervals_[k];
    const double room = std::min(threshold - interval.lower, interval.upper - threshold);
    return number(threshold,
                  static_cast<int>(std::clamp(std::log10(threshold / room) + 2, 4., 16.)));
  }

 private:
  std::vector<sinew::Interval> intervals_;
  std::vector<double> edges_{0};
};

/// Whether an interval of a report is the recommended one.
inline bool is_recommended(const sinew::Report& report, const sinew::Interval& interval) {
  return report.recommended && interval.contains(report.recommended->threshold);
}

}  // namespace cli
