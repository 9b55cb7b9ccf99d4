#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/nearest.hpp"

namespace sinew::detail {

/// Curves as seen from a skew direction, which no model is likely to line up with. The signed
/// number of times that one closed curve passes over another is their linking number.
class CurveDiagram {
 public:
  /// A unit vector across the line of sight.
  static Vector3 sideways() { return view().row(0); }

  CurveDiagram() = default;

  explicit CurveDiagram(const std::vector<Path>& curves) {
    for (std::size_t curve = 0; curve < curves.size(); ++curve) {
      for (std::size_t k = 1; k < curves[curve].size(); ++k) {
        origin_ = steps_.empty() ? curves[curve][0] : origin_;
        steps_.push_back({seen(curves[curve][k - 1]), seen(curves[curve][k]), curve});
      }
    }
    tree_ = BoxTree(steps_, [](const Step& step) { return Box(step.from).extend(step.to); });
  }

  /// Calls `visit(curve, sign)` for each place where one of the curves passes over `path`.
  template <std::invocable<std::size_t, int> Visit>
  void for_each_crossing(const Path& path, const Visit& visit) const {
    for (std::size_t k = 1; k < path.size(); ++k) {
      const Step under{seen(path[k - 1]), seen(path[k])};
      Box above = Box(under.from).extend(under.to);
      above.max().z() = infinity;
      tree_.for_each_overlap(above, [&](std::size_t step) {
        if (const int sign = crossing(steps_[step], under); sign != 0) {
          visit(steps_[step].curve, sign);
        }
      });
    }
  }

 private:
  struct Step {
    Vector3 from;
    Vector3 to;
    std::size_t curve = 0;

    /// Positive for a point to its left.
    [[nodiscard]] double side_of(const Vector3& point) const {
      return (to.x() - from.x()) * (point.y() - from.y()) -
             (to.y() - from.y()) * (point.x() - from.x());
    }
  };

  static const Matrix3& view() {
    static const Matrix3 rotation =
        Eigen::AngleAxisd(1.234567, Vector3(0.31831, 0.57722, 0.75199).normalized()).matrix();
    return rotation;
  }

  [[nodiscard]] Vector3 seen(const Vector3& point) const { return view() * (point - origin_); }

  static int crossing(const Step& over, const Step& under) {
    const double a = under.side_of(over.from);
    const double b = under.side_of(over.to);
    const double c = over.side_of(under.from);
    const double d = over.side_of(under.to);
    if ((a > 0) == (b > 0) || (c > 0) == (d > 0) ||
        std::lerp(over.from.z(), over.to.z(), a / (a - b)) <=
            std::lerp(under.from.z(), under.to.z(), c / (c - d))) {
      return 0;
    }
    return a > 0 ? 1 : -1;
  }

  Vector3 origin_ = Vector3::Zero();
  std::vector<Step> steps_;
  BoxTree tree_;
};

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
