#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/skeleton/detail/biarc/spline_links.hpp"
#include "sinew/skeleton/splines.hpp"

namespace sinew {

namespace detail {

inline std::vector<double> clamped_uniform_knots(std::size_t degree, std::size_t points) {
  std::vector<double> knots;
  for (std::size_t k = 0; k <= points + degree; ++k) {
    knots.push_back(static_cast<double>(std::clamp(k, degree, points) - degree));
  }
  return knots;
}

inline void require_knots(const std::vector<double>& knots, std::size_t degree,
                          std::size_t points) {
  if (knots.size() != points + degree + 1) {
    throw InputError("there are " + std::to_string(knots.size()) + " knots; expected " +
                     std::to_string(points + degree + 1) + ", the points plus the degree plus 1");
  }
  const auto usable = [](double knot) { return std::abs(knot) <= largest_magnitude; };
  if (!std::ranges::all_of(knots, usable) || !std::ranges::is_sorted(knots)) {
    throw InputError("the knots cannot be used; expected numbers of at most 1e15 that never fall");
  }
  if (knots[degree] == knots[points]) {
    throw InputError("the knots leave the curve no span; expected knot " +
                     std::to_string(points + 1) + " above knot " + std::to_string(degree + 1));
  }
  for (std::size_t k = degree; k < points; ++k) {
    if (knots[degree] < knots[k] && knots[k] < knots[points] && knots[k] == knots[k + degree]) {
      throw InputError("the knot " + to_text(knots[k]) + " cuts the curve in two; expected it " +
                       "no more often than the degree, " + std::to_string(degree));
    }
  }
}

/// The span from knot k to the next. Its control point j is the blossom at j copies of the span's
/// end and the rest of its start, which de Boor's rule gives with one argument for each level.
inline Bernstein span_after(std::size_t k, std::size_t degree, const Path& points,
                            const std::vector<double>& knots) {
  const std::size_t first = k - degree;
  Bernstein span;
  for (std::size_t j = 0; j <= degree; ++j) {
    Path row(&points[first], &points[k] + 1);
    for (std::size_t level = 1; level <= degree; ++level) {
      const double u = level <= j ? knots[k + 1] : knots[k];
      for (std::size_t i = degree; i >= level; --i) {
        const Range support{knots[first + i], knots[k + 1 + i - level]};
        row[i] = between(row[i - 1], row[i], (u - support.lower) / support.width());
      }
    }
    span.points.push_back(row.back());
  }
  return span;
}

inline constexpr std::size_t highest_degree = 30;

}  // namespace detail

SINEW_INLINE std::vector<Link> Bezier::links() const {
  if (points.size() < 2 || points.size() > detail::highest_degree + 1) {
    throw InputError("the Bezier curve has " + std::to_string(points.size()) +
                     " points; expected 2 to 31, or a B-spline");
  }
  std::ranges::for_each(points, detail::require_place);
  return detail::spline_links({{points}}, tolerance);
}

SINEW_INLINE std::vector<Link> BSpline::links() const {
  const auto p = static_cast<std::size_t>(degree);
  if (p < 1 || p > detail::highest_degree) {
    throw InputError("the degree is " + std::to_string(degree) + "; expected 1 to 30");
  }
  if (points.size() <= p) {
    throw InputError("the B-spline has " + std::to_string(points.size()) +
                     " points; expected more than its degree, " + std::to_string(degree));
  }
  std::ranges::for_each(points, detail::require_place);
  const std::vector<double> all_knots =
      knots.empty() ? detail::clamped_uniform_knots(p, points.size()) : knots;
  detail::require_knots(all_knots, p, points.size());
  std::vector<detail::Bernstein> spans;
  for (std::size_t k = p; k < points.size(); ++k) {
    if (all_knots[k] < all_knots[k + 1]) {
      spans.push_back(detail::span_after(k, p, points, all_knots));
    }
  }
  return detail::spline_links(spans, tolerance);
}

}  // namespace sinew
