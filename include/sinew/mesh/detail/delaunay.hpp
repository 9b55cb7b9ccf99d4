#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <deque>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// A Delaunay triangulation in the plane, by Lawson's insertion and flips. Points are rounded to
/// integers so small that the test for a left turn is exact in doubles.
class Delaunay {
 public:
  using Point = std::array<double, 2>;

  /// The first vertices are those of a frame far outside.
  static constexpr std::size_t frame_size = 3;

  /// For points with both coordinates from 0 to `extent`.
  explicit Delaunay(double extent) : extent_(extent) {}

  /// Returns the vertex, which is an old one if the point was there already.
  std::size_t insert(const Point& given) {
    const auto snap = [&](double x) {
      return std::round(std::clamp(x / extent_, 0.0, 1.0) * unit);
    };
    const Point point = {snap(given[0]), snap(given[1])};
    last_ = locate(point);
    for (std::size_t edge = last_; edge < last_ + 3; ++edge) {
      if (origin(edge) == point) {
        return corners_[edge];
      }
    }
    points_.push_back(point);
    split(last_, points_.size() - 1);
    return points_.size() - 1;
  }

  /// Makes the line from a to b an edge, by Sloan's flips. No point may be inserted afterwards.
  /// Returns false if a vertex lies on that line.
  bool constrain(std::size_t a, std::size_t b) {
    std::vector<std::size_t> nearby;  // The edges of the triangles that it crosses.
    std::deque<std::pair<std::size_t, std::size_t>> crossed;
    for (std::size_t edge = 0; edge < corners_.size(); ++edge) {
      if (const std::size_t to = corners_[next(edge)]; cross(a, b, corners_[edge], to)) {
        nearby.insert(nearby.end(), {edge, next(edge), next(next(edge))});
        crossed.insert(crossed.end(), corners_[edge] < to ? 1 : 0, {corners_[edge], to});
      }
    }
    const auto find = [&](std::pair<std::size_t, std::size_t> ends) {
      return std::ranges::find(nearby, ends, [&](std::size_t edge) {
        return std::pair(corners_[edge], corners_[next(edge)]);
      });
    };
    for (std::size_t tries = nearby.size() * nearby.size(); !crossed.empty() && tries > 0;
         --tries, crossed.pop_front()) {
      auto ends = crossed.front();
      const std::size_t edge = *find(ends);
      const std::pair other(corners_[next(next(edge))], corners_[next(next(twins_[edge]))]);
      if (cross(ends.first, ends.second, other.first, other.second)) {
        flip(edge);
        ends = other;
      }
      crossed.insert(crossed.end(), cross(a, b, ends.first, ends.second) ? 1 : 0, ends);
    }
    return find({a, b}) != nearby.end();
  }

  /// The same edge, as the triangle on its other side has it.
  [[nodiscard]] std::size_t across(std::size_t edge) const { return twins_[edge]; }

  /// Three vertices for each triangle, anticlockwise. An edge is named by the corner it leaves.
  [[nodiscard]] const std::vector<std::size_t>& corners() const { return corners_; }

  static std::size_t next(std::size_t edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }

 private:
  static constexpr double unit = 1 << 22;
  static constexpr std::size_t none = ~std::size_t{0};

  static double turn(const Point& a, const Point& b, const Point& c) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
  }

  [[nodiscard]] bool cross(std::size_t a, std::size_t b, std::size_t c, std::size_t d) const {
    return turn(points_[a], points_[b], points_[c]) * turn(points_[a], points_[b], points_[d]) <
               0 &&
           turn(points_[c], points_[d], points_[a]) * turn(points_[c], points_[d], points_[b]) < 0;
  }

  /// Whether d is in the circle through a, b and c beyond doubt, so that flips never go round.
  static bool is_in_circle(const Point& a, const Point& b, const Point& c, const Point& d) {
    const auto lift = [&](const Point& p) { return square(p[0] - d[0]) + square(p[1] - d[1]); };
    const double x = lift(a) * turn(d, b, c);
    const double y = lift(b) * turn(d, c, a);
    const double z = lift(c) * turn(d, a, b);
    return x + y + z > 8 * epsilon * (std::abs(x) + std::abs(y) + std::abs(z));
  }

  [[nodiscard]] const Point& origin(std::size_t edge) const { return points_[corners_[edge]]; }

  /// An edge of a triangle that has the point on its outer side.
  [[nodiscard]] std::optional<std::size_t> exit_from(std::size_t first, const Point& point) const {
    for (std::size_t edge = first; edge < first + 3; ++edge) {
      if (turn(origin(edge), origin(next(edge)), point) < 0) {
        return edge;
      }
    }
    return std::nullopt;
  }

  /// The first edge of the triangle that holds a point: by walking, or else by trying all.
  [[nodiscard]] std::size_t locate(const Point& point) const {
    std::size_t first = last_;
    for (std::size_t steps = 0; steps < corners_.size(); ++steps) {
      const std::optional<std::size_t> exit = exit_from(first, point);
      if (!exit) {
        return first;
      }
      first = twins_[*exit] / 3 * 3;
    }
    for (first = 0; exit_from(first, point); first += 3) {
    }
    return first;
  }

  void link(std::size_t edge, std::size_t twin) {
    twins_[edge] = twin;
    if (twin != none) {
      twins_[twin] = edge;
    }
  }

  void split(std::size_t first, std::size_t vertex) {
    const std::size_t second = corners_.size();
    const std::size_t third = second + 3;
    const std::array<std::size_t, 3> old = {corners_[first], corners_[first + 1],
                                            corners_[first + 2]};
    corners_.insert(corners_.end(), {old[1], old[2], vertex, old[2], old[0], vertex});
    corners_[first + 2] = vertex;
    twins_.resize(corners_.size());
    link(second, twins_[first + 1]);
    link(third, twins_[first + 2]);
    link(first + 1, second + 2);
    link(second + 1, third + 2);
    link(third + 1, first + 2);
    doubtful_ = {first, second, third};
    while (!doubtful_.empty()) {
      const std::size_t edge = doubtful_.back();
      doubtful_.pop_back();
      flip_if_needed(edge);
    }
  }

  /// The edge lies opposite the new vertex. If that is on the edge, their triangle is flat.
  void flip_if_needed(std::size_t edge) {
    const std::size_t twin = twins_[edge];
    if (twin == none) {
      return;
    }
    const std::size_t apex = next(next(edge));
    const std::size_t far = next(next(twin));
    const Point& a = origin(edge);
    const Point& b = origin(twin);
    if (turn(a, b, origin(apex)) > 0 && !is_in_circle(a, b, origin(apex), origin(far))) {
      return;
    }
    flip(edge);
    doubtful_.insert(doubtful_.end(), {edge, next(twin)});
  }

  void flip(std::size_t edge) {
    const std::size_t twin = twins_[edge];
    const std::size_t apex = next(next(edge));
    const std::size_t far = next(next(twin));
    corners_[edge] = corners_[far];
    corners_[twin] = corners_[apex];
    link(edge, twins_[far]);
    link(twin, twins_[apex]);
    link(apex, far);
  }

  double extent_;
  std::vector<Point> points_ = {
      {-3 * unit, -3 * unit}, {9 * unit, -3 * unit}, {-3 * unit, 9 * unit}};
  std::vector<std::size_t> corners_ = {0, 1, 2};
  std::vector<std::size_t> twins_ = {none, none, none};
  std::vector<std::size_t> doubtful_;
  std::size_t last_ = 0;
};

}  // namespace sinew::detail
