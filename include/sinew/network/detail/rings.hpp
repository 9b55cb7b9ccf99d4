#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include "sinew/field/detail/strut_field.hpp"
#include "sinew/network/detail/cross_sections.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

struct RingPoint {
  Vector3 position;
  Vector3 normal;
};

/// Where the rays of some sections leave the solid, as far as Newton's method finds out. Nothing
/// here is proven: the triangles between the points are.
class Rings {
 public:
  Rings(const StrutField& field, double threshold, std::span<const CrossSection> sections,
        std::size_t sides)
      : sides_(sides), points_(sections.size() * sides) {
    for (std::size_t first = 0; first < sides; first += lane_count) {
      Lanes cosine{};
      Lanes sine{};
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        const double angle = angle_of(std::min(first + lane, sides - 1));
        cosine[lane] = std::cos(angle);
        sine[lane] = std::sin(angle);
      }
      Lanes way = broadcast(1);
      for (std::size_t k = 0; k < sections.size(); ++k) {
        const CrossSection& section = sections[k];
        const auto axis = [&](Eigen::Index column, double factor) {
          return broadcast(section.radius * factor * section.axes.col(column));
        };
        const double flat = std::cos(section.lean);
        const LaneVector ray =
            cosine * axis(0, flat) + sine * axis(1, flat) + axis(2, std::sin(section.lean));
        const std::size_t count = std::min(lane_count, sides - first);
        solve(field, threshold, {broadcast(section.centre), ray}, way,
              std::span(points_).subspan(k * sides + first, count));
      }
    }
  }

  [[nodiscard]] std::size_t sides() const { return sides_; }

  [[nodiscard]] const RingPoint& at(std::size_t section, std::size_t side) const {
    return points_[section * sides_ + side];
  }

  [[nodiscard]] double angle_of(std::size_t side) const {
    return 2 * std::numbers::pi * static_cast<double>(side) / static_cast<double>(sides_);
  }

 private:
  struct Rays {
    LaneVector centre;
    LaneVector step;  ///< One radius long.
  };

  /// Starts from the last section's `way`, which along a straight link is already right.
  static void solve(const StrutField& field, double threshold, const Rays& rays, Lanes& way,
                    std::span<RingPoint> points) {
    constexpr int most_steps = 24;
    for (int step = 0;; ++step) {
      const LaneVector position = rays.centre + way * rays.step;
      const StrutSums sums = field.sum({position, Lanes{}});
      const Lanes fall = lane_max(-dot(sums.gradient, rays.step), broadcast(1e-3 * threshold));
      const Lanes move = (sums.value - threshold) / fall;
      const Mask moving = lane_abs(move) > 1e-6;
      if (step == most_steps || !any(moving)) {
        for (std::size_t lane = 0; lane < points.size(); ++lane) {
          points[lane] = {position.at(lane), -sums.gradient.at(lane).normalized()};
        }
        return;
      }
      const Lanes moved = way + lane_min(lane_max(move, broadcast(-0.2)), broadcast(0.15));
      way = moving ? lane_max(moved, broadcast(0.05)) : way;
    }
  }

  std::size_t sides_;
  std::vector<RingPoint> points_;
};

}  // namespace sinew::detail::SINEW_LANES
