#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "peer_mesh.hpp"
#include "sinew/field/detail/strut_field.hpp"
#include "sinew/skeleton/style.hpp"

namespace bench {

/// The solid of a network under the compact kernel at threshold 1, as a voxel mesher needs it.
class StrutSolid {
 public:
  explicit StrutSolid(const sinew::Network& network)
      : struts_(sinew::detail::struts_of(network)),
        field_(struts_, sinew::default_blend),
        tree_(boxes_of(struts_)) {}

  [[nodiscard]] const sinew::detail::StrutField& field() const { return field_; }

  /// It refers to this object.
  [[nodiscard]] peers::SampledSolid sampled() const {
    const sinew::Box box = field_.extent(1);
    return {[this](Points centres, double radius, std::span<peers::Side> sides) {
              classify(centres, radius, sides);
            },
            [this](Points points, std::span<float> values) { sample(points, values); },
            to_point(box.min()), box.sizes().maxCoeff()};
  }

  /// The radius of the strut that is fewest of its own radii away.
  [[nodiscard]] double radius_near(const sinew::Vector3& point) const {
    std::pair<double, double> best(sinew::infinity, 0);
    tree_.for_each_overlap({point, point}, [&](std::size_t k) {
      const double radius = struts_[k].radius(struts_[k].nearest(point));
      best = std::min(best, {struts_[k].distance(point) / radius, radius});
    });
    return best.second;
  }

 private:
  using Points = std::span<const peers::Point>;
  using Lanes = sinew::detail::Lanes;

  static constexpr std::size_t lane_count = sinew::detail::lane_count;

  static std::vector<sinew::Box> boxes_of(std::span<const sinew::detail::Strut> struts) {
    std::vector<sinew::Box> boxes;
    for (const sinew::detail::Strut& strut : struts) {
      boxes.push_back(strut.bounds(2));
    }
    return boxes;
  }

  static sinew::detail::LaneBalls lanes_of(Points centres, double radius) {
    sinew::detail::LaneBalls balls{.centre = {}, .radius = sinew::detail::broadcast(radius)};
    for (std::size_t lane = 0; lane < lane_count; ++lane) {
      balls.centre.set(lane, to_vector(centres[std::min(lane, centres.size() - 1)]));
    }
    return balls;
  }

  /// By Taylor's theorem, with the Hessian's Frobenius norm.
  [[gnu::flatten]] void classify(Points centres, double radius,
                                 std::span<peers::Side> sides) const {
    for (std::size_t first = 0; first < centres.size(); first += lane_count) {
      const sinew::detail::StrutSums sums = field_.sum(lanes_of(centres.subspan(first), radius));
      const auto& [diagonal, off] = sums.hessian;
      const Lanes slope = sinew::detail::lane_sqrt(dot(sums.gradient, sums.gradient));
      const Lanes bend = sinew::detail::lane_sqrt(dot(diagonal, diagonal) + 2 * dot(off, off));
      const Lanes change = radius * (slope + radius * (bend / 2 + radius / 6 * sums.third));
      const Lanes highest = sinew::detail::lane_min(sums.value + change, sums.most);
      const Lanes lowest = sums.value - change;
      for (std::size_t lane = 0; lane < std::min(lane_count, centres.size() - first); ++lane) {
        sides[first + lane] = side_of({lowest[lane], highest[lane]});
      }
    }
  }

  static peers::Side side_of(const sinew::Range& values) {
    if (values.contains(1)) {
      return peers::Side::unknown;
    }
    return values.lower > 1 ? peers::Side::inside : peers::Side::outside;
  }

  /// Inlining drops the derivatives and the bounds.
  [[gnu::flatten]] void sample(Points points, std::span<float> values) const {
    for (std::size_t first = 0; first < points.size(); first += lane_count) {
      const Lanes sums = field_.sum(lanes_of(points.subspan(first), 0)).value;
      for (std::size_t lane = 0; lane < std::min(lane_count, points.size() - first); ++lane) {
        values[first + lane] = straightened(static_cast<float>(sums[lane]));
      }
    }
  }

  /// At x kernel widths from a long strut, f = ((1 - x²) / rim)^(7/2). Solving for x leaves the
  /// same surface in a function that is nearly linear, so that far larger voxels will do.
  [[nodiscard]] float straightened(float value) const {
    const float squared = 1 - rim_ * std::pow(std::max(value, 0.0F), 2.0F / 7);
    return std::sqrt(std::max(squared, 0.0F)) - std::sqrt(1 - rim_);
  }

  std::vector<sinew::detail::Strut> struts_;
  sinew::detail::StrutField field_;
  sinew::detail::BoxTree tree_;
  float rim_ = static_cast<float>(std::cbrt(sinew::default_blend));
};

}  // namespace bench
