#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sinew/skeleton/detail/biarc/spline_links.hpp"

namespace sinew {

namespace detail {

inline constexpr std::size_t highest_degree = 30;

std::vector<double> clamped_uniform_knots(std::size_t degree, std::size_t points);

void require_knots(const std::vector<double>& knots, std::size_t degree, std::size_t points);

/// The span from knot k to the next. Its control point j is the blossom at j copies of the span's
/// end and the rest of its start, which de Boor's rule gives with one argument for each level.
Bernstein span_after(std::size_t k, std::size_t degree, const Path& points,
                     const std::vector<double>& knots);

}  // namespace detail

/// A Bézier curve of 2 to 31 control points. A skeleton holds it as arcs and segments that share
/// their tangents wherever the curve has one.
struct Bezier {
  Path points;

  /// No point of the curve is farther than this from the links, nor any of theirs from it. The
  /// default is 1e-4 of the diagonal of the curve's box.
  std::optional<double> tolerance{};

  [[nodiscard]] std::vector<Link> links() const {
    if (points.size() < 2 || points.size() > detail::highest_degree + 1) {
      throw InputError("the Bezier curve has " + std::to_string(points.size()) +
                       " points; expected 2 to 31, or a B-spline");
    }
    std::ranges::for_each(points, detail::require_place);
    return detail::spline_links({{points}}, tolerance);
  }
};

/// A B-spline curve, which a skeleton holds as it does a Bezier.
struct BSpline {
  int degree = 3;
  Path points;

  /// As many as the points plus the degree plus 1. By default they are evenly spaced and clamped,
  /// so that the curve runs from the first point to the last.
  std::vector<double> knots{};
  std::optional<double> tolerance{};

  [[nodiscard]] std::vector<Link> links() const {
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
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/skeleton/detail/splines.ipp"
#endif
