#pragma once

#include <cmath>
#include <cstddef>
#include <variant>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/skeleton/chain.hpp"

namespace sinew {

SINEW_INLINE std::vector<Link> Polyline::links() const {
  std::vector<Link> steps;
  for (std::size_t k = 1; k < points.size(); ++k) {
    if (points[k - 1] != points[k]) {
      steps.emplace_back(Segment{points[k - 1], points[k]});
    }
  }
  if (steps.empty()) {
    throw InputError("the polyline has no length; expected at least two different points");
  }
  return steps;
}

namespace detail {

inline double length_of(const Link& link) {
  return std::visit([](const Curve auto& curve) { return curve.length(); }, link);
}

SINEW_INLINE std::vector<Radii> spread_radii(const std::vector<Link>& links, const Style& style) {
  const Radii& radii = style.radius;
  std::vector<Radii> result;
  validate(style, 2);
  if (!radii.tapered()) {
    result.assign(links.size(), radii);
    return result;
  }
  double total = 0;
  for (const Link& link : links) {
    total += length_of(link);
  }
  double along = 0;
  const auto radius_here = [&] { return std::lerp(radii.front(), radii.back(), along / total); };
  for (const Link& link : links) {
    const double start = radius_here();
    along += length_of(link);
    result.push_back({start, radius_here()});
  }
  return result;
}

SINEW_INLINE std::vector<Radii> radii_of_links(const Polyline& line, const std::vector<Link>& links,
                                               const Style& style) {
  if (style.radius.size() <= 2) {
    return spread_radii(links, style);
  }
  validate(style, line.points.size());
  std::vector<Radii> result;
  for (std::size_t k = 1; k < line.points.size(); ++k) {
    if (line.points[k - 1] != line.points[k]) {
      result.push_back({style.radius[k - 1], style.radius[k]});
    }
  }
  return result;
}

}  // namespace detail

}  // namespace sinew
