#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew::detail::nurbs {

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
    const auto snap = [&](double x) { return std::round(std::clamp(x / extent_, 0.0, 1.0) * unit); };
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

  /// Three vertices for each triangle, anticlockwise. An edge is named by the corner it leaves.
  [[nodiscard]] const std::vector<std::size_t>& corners() const { return corners_; }

  static std::size_t next(std::size_t edge) { return edge % 3 == 2 ? edge - 2 : edge + 1; }

 private:
  static constexpr double unit = 1 << 22;
  static constexpr std::size_t none = ~std::size_t{0};

  static double turn(const Point& a, const Point& b, const Point& c) {
    return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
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
    const std::array<std::size_t, 3> old = {corners_[first], corners_[first + 1], corners_[first + 2]};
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
    corners_[edge] = corners_[far];
    corners_[twin] = corners_[apex];
    link(edge, twins_[far]);
    link(twin, twins_[apex]);
    link(apex, far);
    doubtful_.insert(doubtful_.end(), {edge, next(twin)});
  }

  double extent_;
  std::vector<Point> points_ = {{-3 * unit, -3 * unit}, {9 * unit, -3 * unit}, {-3 * unit, 9 * unit}};
  std::vector<std::size_t> corners_ = {0, 1, 2};
  std::vector<std::size_t> twins_ = {none, none, none};
  std::vector<std::size_t> doubtful_;
  std::size_t last_ = 0;
};

}  // namespace sinew::detail::nurbs
