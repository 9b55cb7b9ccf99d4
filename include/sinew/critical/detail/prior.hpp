#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "sinew/critical/critical_set.hpp"

namespace sinew::detail {

/// What is still known of a field's critical points after it has changed only within some boxes.
struct Prior {
  Prior(const CriticalSet& before, std::span<const Box> changed)
      : open(changed.begin(), changed.end()) {
    const auto is_touched = [&](const Box& box) {
      return std::any_of(changed.begin(), changed.end(),
                         [&](const Box& other) { return other.intersects(box); });
    };
    for (const CriticalPoint& point : before.points) {
      if (is_touched(point.ball().bounds())) {
        open.push_back(point.ball().bounds());
      } else {
        points.push_back(point);
      }
    }
    for (const DegenerateRegion& region : before.degenerate) {
      if (is_touched(region.box) || region.faint()) {
        open.push_back(region.box);
      } else {
        regions.push_back(region);
      }
    }
  }

  /// Whether a ball may hold a critical point that is not among the kept ones.
  [[nodiscard]] bool is_open(const Ball& ball) const {
    return std::any_of(open.begin(), open.end(), [&](const Box& box) {
      return box.squaredExteriorDistance(ball.centre) <= square(ball.radius);
    });
  }

  std::vector<Box> open;
  std::vector<CriticalPoint> points;
  std::vector<DegenerateRegion> regions;
};

}  // namespace sinew::detail
