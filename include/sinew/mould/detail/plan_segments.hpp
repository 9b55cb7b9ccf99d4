#pragma once

#include <array>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/mould/detail/frame.hpp"

namespace sinew::detail::mould {

/// Finds the nearest of some segments in the plan, and its height there.
class PlanSegments {
 public:
  using Segment = std::array<Vector3, 2>;

  struct Foot {
    Vector3 point = Vector3::Zero();
    double distance = infinity;
  };

  explicit PlanSegments(std::vector<Segment> segments)
      : segments_(std::move(segments)), tree_(segments_, [](const Segment& segment) {
          return Box(Box(flat(segment[0])).extend(flat(segment[1])));
        }) {}

  [[nodiscard]] Foot nearest(const Vector3& point, double reach = infinity) const {
    Foot foot;
    Ball ball{flat(point), reach};
    tree_.for_each_in_ball(ball, [&](std::size_t k) {
      const auto& [a, b] = segments_[k];
      const Vector3 own = a + flat_share(a, b, point) * (b - a);
      if (const double distance = flat(own - point).norm(); distance < ball.radius) {
        foot = {own, distance};
        ball.radius = distance;
      }
    });
    return foot;
  }

 private:
  std::vector<Segment> segments_;
  BoxTree tree_;
};

}  // namespace sinew::detail::mould
