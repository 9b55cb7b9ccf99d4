#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/core/detail/text.hpp"
#include "sinew/core/error.hpp"
#include "sinew/skeleton/detail/biarc/span_fit.hpp"

namespace sinew::detail {

/// Appends the stretches of `range` over which the speed is at least `crawl / 2`. Between them it
/// is at most `crawl`: those are the cusps and the repeated points, which have no tangent.
inline void add_moving_stretches(const Bernstein& velocity, const Range& range, double crawl,
                                 std::vector<Range>& stretches) {
  const Range speeds = velocity.norms();
  if (speeds.lower >= crawl / 2) {
    if (stretches.empty() || stretches.back().upper != range.lower) {
      stretches.push_back(range);
    }
    stretches.back().upper = range.upper;
  } else if (speeds.upper > crawl) {
    const auto [before, after] = velocity.split(0.5);
    add_moving_stretches(before, {range.lower, range.middle()}, crawl, stretches);
    add_moving_stretches(after, {range.middle(), range.upper}, crawl, stretches);
  }
}

/// A box around enough points of each span to show the curve's size.
inline Box sampled_bounds(const std::vector<Bernstein>& spans) {
  Box box;
  for (const Bernstein& span : spans) {
    const std::size_t steps = 4 * span.points.size();
    for (std::size_t k = 0; k <= steps; ++k) {
      box.extend(span.at(static_cast<double>(k) / static_cast<double>(steps)));
    }
  }
  return box;
}

/// The least tolerance keeps the links to some thousands, and stays well above rounding.
inline double spline_tolerance(const Box& bounds, const std::optional<double>& asked) {
  const double size = bounds.sizes().norm();
  const double least = std::max(1e-9 * size, 1e-12 * bounds.center().norm());
  if (size < std::max(least, smallest_magnitude)) {
    throw InputError("the curve has no length; expected at least two different points");
  }
  const double tolerance = asked.value_or(std::max(1e-4 * size, least));
  require_positive("the tolerance", tolerance);
  if (tolerance < least) {
    throw InputError("the tolerance is " + to_text(tolerance) + "; expected at least " +
                     to_text(least, 2) + " for this curve");
  }
  return std::min(tolerance, size / 10);
}

/// Links within a tolerance of polynomial spans that follow one another. A fiftieth of it is set
/// aside for the places where the curve rests, and for rounding.
inline std::vector<Link> spline_links(const std::vector<Bernstein>& spans,
                                      const std::optional<double>& asked) {
  const double tolerance = spline_tolerance(sampled_bounds(spans), asked);
  const double crawl = tolerance / (100 * static_cast<double>(spans.size()));
  std::vector<std::vector<Range>> stretches(spans.size());
  const Range* last = nullptr;
  for (std::size_t k = 0; k < spans.size(); ++k) {
    add_moving_stretches(spans[k].derivative(), {0, 1}, crawl, stretches[k]);
    last = stretches[k].empty() ? last : &stretches[k].back();
  }
  std::vector<Link> links;
  Vector3 from = spans.front().points.front();
  for (std::size_t k = 0; k < spans.size(); ++k) {
    const SpanFit fit(spans[k], 0.98 * tolerance);
    for (const Range& stretch : stretches[k]) {
      const Vector3 to = &stretch == last ? spans.back().points.back() : spans[k].at(stretch.upper);
      fit.cover(stretch, from, to, links);
      from = to;
    }
  }
  return links;
}

}  // namespace sinew::detail
