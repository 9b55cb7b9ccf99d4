#pragma once

// Boost.Geometry 1.74 would print a note about a header that it includes itself.
#ifndef BOOST_ALLOW_DEPRECATED_HEADERS
#define BOOST_ALLOW_DEPRECATED_HEADERS
#endif

#include <boost/geometry/geometry.hpp>
#include <cstddef>
#include <utility>
#include <vector>

namespace sinew::detail::guided {

namespace bg = boost::geometry;

/// A point in the skeleton's plane, in units of the skeleton's size.
using Point2 = bg::model::d2::point_xy<double>;
using Line2 = bg::model::segment<Point2>;

/// Anticlockwise, and without a repeat of its first corner.
using Ring2 = bg::model::ring<Point2, false, false>;

/// Two vertices of a graph.
using Edge = std::pair<std::size_t, std::size_t>;

/// Vertices of a graph, in order around a face on their left.
using Loop = std::vector<std::size_t>;

/// Points this close are one, and a point this close to a line is on it.
inline constexpr double weld = 1e-7;

/// How far `b` juts out to the right of the line from `a` to `c`: positive at a convex corner.
inline double bulge(const Point2& a, const Point2& b, const Point2& c) {
  const double cross = (b.x() - a.x()) * (c.y() - a.y()) - (b.y() - a.y()) * (c.x() - a.x());
  return cross / bg::distance(a, c);
}

/// The sides of the convex hull.
inline std::vector<Line2> hull_lines(const std::vector<Line2>& lines) {
  bg::model::multi_point<Point2> ends;
  for (const Line2& line : lines) {
    ends.insert(ends.end(), {line.first, line.second});
  }
  bg::model::ring<Point2> hull;
  bg::convex_hull(ends, hull);
  std::vector<Line2> sides;
  for (std::size_t k = 1; k < hull.size(); ++k) {
    sides.emplace_back(hull[k - 1], hull[k]);
  }
  return sides;
}

}  // namespace sinew::detail::guided
