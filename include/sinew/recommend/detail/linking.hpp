#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// A path as seen from a skew direction, which no model is likely to line up with.
class Shadow {
 public:
  /// Shadows can be compared if they share `domain`.
  Shadow(const Path& path, const OrientedBox& domain) : reach_(4 * domain.half.norm()) {
    static const Matrix3 view =
        Eigen::AngleAxisd(1.234567, Vector3(0.31831, 0.57722, 0.75199).normalized()).matrix();
    for (const Vector3& point : path) {
      points_.emplace_back(view * (point - domain.centre));
      outline_.extend(points_.back().head<2>());
    }
  }

  /// Leads an end that lies far outside the domain sideways, clear of the domain's shadow. All such
  /// ends can then be joined without a further crossing.
  void lead_away(bool at_front) {
    Vector3 clear = at_front ? points_.front() : points_.back();
    clear.x() += std::copysign(reach_, clear.x());
    points_.insert(at_front ? points_.begin() : points_.end(), clear);
    outline_.extend(clear.head<2>());
  }

  /// The signed number of times that this path passes over `loop`. Summed around a closed curve,
  /// it is the linking number of the two.
  [[nodiscard]] int crossings_over(const Shadow& loop) const {
    if (!outline_.intersects(loop.outline_)) {
      return 0;
    }
    int total = 0;
    for (std::size_t k = 1; k < points_.size(); ++k) {
      Eigen::AlignedBox2d step(points_[k - 1].head<2>());
      if (!step.extend(points_[k].head<2>()).intersects(loop.outline_)) {
        continue;
      }
      for (std::size_t j = 1; j < loop.points_.size(); ++j) {
        total += crossing(points_[k - 1], points_[k], loop.points_[j - 1], loop.points_[j]);
      }
    }
    return total;
  }

 private:
  static double turn(const Vector3& a, const Vector3& b, const Vector3& c) {
    return (b.x() - a.x()) * (c.y() - a.y()) - (b.y() - a.y()) * (c.x() - a.x());
  }

  static int crossing(const Vector3& a, const Vector3& b, const Vector3& c, const Vector3& d) {
    const double turn_a = turn(c, d, a);
    const double turn_b = turn(c, d, b);
    const double turn_c = turn(a, b, c);
    const double turn_d = turn(a, b, d);
    if ((turn_a > 0) == (turn_b > 0) || (turn_c > 0) == (turn_d > 0)) {
      return 0;
    }
    const double height = std::lerp(a.z(), b.z(), turn_a / (turn_a - turn_b));
    const double below = std::lerp(c.z(), d.z(), turn_c / (turn_c - turn_d));
    if (height <= below) {
      return 0;
    }
    return turn_a > 0 ? 1 : -1;
  }

  Path points_;
  Eigen::AlignedBox2d outline_;
  double reach_;
};

/// Whether the step from a to b meets a triangle, grown by the share `slack` of its size.
inline bool pierces(const Vector3& a, const Vector3& b, const std::array<Vector3, 3>& triangle,
                    double slack) {
  const Vector3 normal = (triangle[1] - triangle[0]).cross(triangle[2] - triangle[0]);
  const double height_a = normal.dot(a - triangle[0]);
  const double height_b = normal.dot(b - triangle[0]);
  if ((height_a > 0) == (height_b > 0)) {
    return false;
  }
  const Vector3 hit = a + height_a / (height_a - height_b) * (b - a);
  for (std::size_t k = 0; k < 3; ++k) {
    const Vector3 side = triangle[(k + 1) % 3] - triangle[k];
    if (side.cross(hit - triangle[k]).dot(normal) < -slack * normal.squaredNorm()) {
      return false;
    }
  }
  return true;
}

/// Whether a shell, closed modulo 2 and within `domain`, surrounds a point.
inline bool surrounds(const std::vector<std::array<Vector3, 3>>& shell, const Vector3& point,
                      const OrientedBox& domain) {
  const Vector3 outside = domain.centre + 4 * domain.half.norm() * Vector3(0.4343, 0.6931, 0.5772);
  bool inside = false;
  for (const auto& triangle : shell) {
    inside = inside != pierces(point, outside, triangle, 0);
  }
  return inside;
}

}  // namespace sinew::detail
