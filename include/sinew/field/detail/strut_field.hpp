#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/field/detail/strut_terms.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The compact kernel's width, in radii, at which it has fallen to `blend` at the surface.
inline double reach_of(double blend) {
  return 1 / std::sqrt(1 - std::cbrt(blend));
}

/// The field of struts under the compact kernel, over a bounding-volume tree. At threshold 1 the
/// surface of a lone ball or a long strut lies at its radius. There must be at least one strut.
class StrutField {
 public:
  StrutField(std::span<const Strut> struts, double blend)
      : reach_(reach_of(blend)),
        ball_gain_(1 / blend),
        line_gain_(35 / (32 * std::pow(blend, 3.5 / 3))) {
    std::vector<Box> boxes;
    for (const Strut& strut : struts) {
      add(strut, boxes);
    }
    tree_ = BoxTree(std::move(boxes));
  }

  void enclose(std::span<const Ball> balls, std::span<Enclosure> enclosures) const {
    for (std::size_t first = 0; first < balls.size(); first += lane_count) {
      const std::size_t count = std::min(lane_count, balls.size() - first);
      LaneBalls lanes;
      for (std::size_t lane = 0; lane < lane_count; ++lane) {
        const Ball& ball = balls[first + std::min(lane, count - 1)];
        lanes.centre.set(lane, ball.centre);
        lanes.radius[lane] = ball.radius;
      }
      const StrutSums sums = sum(lanes);
      for (std::size_t lane = 0; lane < count; ++lane) {
        enclosures[first + lane] = enclosure_in(sums, lane);
      }
    }
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure enclosure;
    enclose({&ball, 1}, {&enclosure, 1});
    return enclosure;
  }

  [[nodiscard]] StrutSums sum(const LaneBalls& balls) const {
    const LaneVector margin{balls.radius, balls.radius, balls.radius};
    const LaneVector low = balls.centre - margin;
    const LaneVector high = balls.centre + margin;
    const auto is_near = [&](const Box& box) {
      const LaneVector below = broadcast(box.min()) - high;
      const LaneVector above = low - broadcast(box.max());
      const Lanes gap = lane_max(lane_max(lane_max(below.x, above.x), lane_max(below.y, above.y)),
                                 lane_max(below.z, above.z));
      return any(gap <= 0);
    };
    StrutSums sums;
    tree_.for_each_where(is_near, [&](std::size_t k) { terms_[k].add_to(sums, balls); });
    return sums;
  }

  /// Visits the parts of the terms that come within `reach` widths of a region.
  template <std::invocable<const StrutTerm::Part&> Visit>
  void for_each_term_near(const Ball& region, double reach, const Visit& visit) const {
    const auto is_near = [&](const Box& box) {  // A box is at least two widths wide.
      return box.squaredExteriorDistance(region.centre) <
             square(region.radius + (reach - 1) / 2 * box.sizes().minCoeff());
    };
    tree_.for_each_where(is_near, [&](std::size_t k) {
      if (const std::optional<StrutTerm::Part> part = terms_[k].part_near(region, reach)) {
        visit(*part);
      }
    });
  }

  /// The kernel's width, in radii.
  [[nodiscard]] double reach() const { return reach_; }

  [[nodiscard]] OrientedBox domain() const { return {support_.center(), support_.sizes() / 2}; }
  [[nodiscard]] Box extent(double /*threshold*/) const { return support_; }
  [[nodiscard]] double feature_size() const { return reach_ * radii_.lower; }
  [[nodiscard]] double coarsest_size() const { return reach_ * radii_.upper; }

 private:
  void add(const Strut& strut, std::vector<Box>& boxes) {
    const double steps =
        std::log(strut.thickest() / strut.thinnest()) / std::log(StrutTerm::most_ratio);
    const int count = 1 + static_cast<int>(steps);
    for (int k = 0; k < count; ++k) {
      const auto place = [&](double step) { return strut.place_in_radii(step / count); };
      const Strut part = strut.part(place(k), place(k + 1));
      if (strut.is_ball() || !part.is_ball()) {
        terms_.emplace_back(part.a, part.b,
                            std::array<double, 2>{reach_ * part.radii[0], reach_ * part.radii[1]},
                            strut.is_ball() ? ball_gain_ : strut.boost * line_gain_);
        boxes.push_back(part.bounds(1.000001 * reach_));
      }
    }
    support_.extend(strut.bounds(reach_));
    radii_ = {std::min(radii_.lower, strut.thinnest()), std::max(radii_.upper, strut.thickest())};
  }

  static Enclosure enclosure_in(const StrutSums& sums, std::size_t lane) {
    const double noise = sums.noise[0][lane] + epsilon;
    return {{sums.value[lane], sums.gradient.at(lane), sums.hessian.at(lane)},
            {noise, sums.noise[1][lane], sums.noise[2][lane], sums.third[lane], 0},
            {0, sums.most[lane] + noise}};
  }

  double reach_;
  double ball_gain_;
  double line_gain_;
  std::vector<StrutTerm> terms_;
  BoxTree tree_;
  Box support_;
  Range radii_{infinity, 0};
};

}  // namespace sinew::detail::SINEW_LANES
