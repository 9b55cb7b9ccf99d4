#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <utility>

#include "sinew/critical/critical_set.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/morse/detail/flow.hpp"

namespace sinew::detail::cells {

/// A place, and the function whose flow is followed there.
struct FlowSample {
  Vector3 position;
  Jet jet;
  double noise = 0;          ///< In the value.
  double size = infinity;    ///< The longest edge that the domain's own shape allows.
  bool is_on_floor = false;  ///< Whether it was reached along a valley.
};

/// Samples the function at or near a point. Its domain is all of space, or a surface in it.
using FlowFunction = std::function<FlowSample(const Vector3&)>;

/// Follows the gradient flow of a function whose critical points are all known, without proof.
class GradientFlow {
 public:
  /// Edges are at most `spacing` long, and places within `reach` of a curve are on it. `fineness`
  /// scales both. The points must outlive it.
  GradientFlow(FlowFunction function, std::span<const CriticalPoint> points, double spacing,
               double reach, double fineness)
      : function_(std::move(function)),
        points_(points),
        spacing_(spacing),
        reach_(reach),
        fineness_(fineness),
        tree_(points, [](const CriticalPoint& point) { return point.position; }) {}

  [[nodiscard]] std::span<const CriticalPoint> points() const { return points_; }
  [[nodiscard]] FlowSample at(const Vector3& point) const { return function_(point); }

  /// The length of edges at a sample. It shrinks where critical points crowd.
  [[nodiscard]] double spacing(const FlowSample& sample) const {
    const double most = std::min(spacing_, sample.size);
    double nearest = 3 * most;
    double second = nearest;
    tree_.for_each_overlap(Ball{sample.position, nearest}.bounds(), [&](std::size_t k) {
      const double distance = (points_[k].position - sample.position).norm();
      second = std::min(second, std::max(nearest, distance));
      nearest = std::min(nearest, distance);
    });
    return fineness_ * second / 3;
  }

  /// How near to a curve a place must be to count as on it, where edges have the given length.
  [[nodiscard]] double reach(double spacing) const {
    return std::min(fineness_ * reach_, 0.15 * spacing);
  }

  [[nodiscard]] std::optional<std::size_t> peak_near(const Vector3& point, double distance) const {
    std::optional<std::size_t> found;
    const Ball ball{point, distance};
    tree_.for_each_overlap(ball.bounds(), [&](std::size_t k) {
      if (points_[k].index == peak && ball.contains(points_[k].position)) {
        found = k;
      }
    });
    return found;
  }

  /// Climbs for about `length`, or less where the flow line turns sharply or ends.
  [[nodiscard]] FlowSample stride(const FlowSample& start, double length) const {
    constexpr int most_steps = 200;
    FlowSample here = start;
    double reach = length;
    for (int count = 0; count < most_steps && reach > 1e-9 * length; ++count) {
      const Enclosure local{.jet = here.jet,
                            .remainder = {.gradient = 1e-9 * length * here.jet.hessian.norm()}};
      const Vector3 gone = here.position - start.position;
      const Vector3 step = QuadraticFlow(local, Heading::up, AtSaddle::pass).step(reach);
      const bool turns = step.dot(gone) < 0.9 * step.norm() * gone.norm();
      if (gone.norm() > (turns ? 0.1 : 0.7) * length || !(step.norm() > 1e-9 * length)) {
        break;
      }
      const FlowSample next = at(here.position + step);
      if (bears_out(here, step, next)) {
        here = next;
        reach = std::min(2 * reach, 1.1 * length - (here.position - start.position).norm());
      } else {
        reach = std::min(reach, step.norm()) / 2;
      }
    }
    return here;
  }

  /// Climbs along the floor of a valley that runs between two neighbours.
  /// The flow leaves such a floor sideways before it has gone any way along it, so a front that
  /// only followed the flow would stall there. Empty if there is no such valley.
  [[nodiscard]] std::optional<FlowSample> stride_in_valley(const FlowSample& start,
                                                           const std::array<Vector3, 2>& neighbours,
                                                           double length) const {
    const Spectrum spectrum_of_start = quick_spectrum(start.jet.hessian);
    const auto& [curvatures, axes] = spectrum_of_start;
    const Vector3 slopes = (axes.transpose() * start.jet.gradient).cwiseAbs();
    const double sideways = curvatures[2] * length;
    const bool is_valley = curvatures[2] > 2 * std::max(curvatures[1], 0.0);
    if (!is_valley || slopes[2] >= sideways || slopes[1] >= sideways) {
      return std::nullopt;
    }
    const std::optional<FlowSample> floor = valley_floor(start, length);
    const auto side = [&](std::size_t k) {
      return spectrum_of_start.vectors.col(2).dot(neighbours[k] - floor->position);
    };
    if (!floor || std::min(side(0), side(1)) > -length / 8 ||
        std::max(side(0), side(1)) < length / 8) {
      return std::nullopt;
    }
    Vector3 ahead = quick_spectrum(floor->jet.hessian).vectors.col(1);
    ahead *= std::copysign(length, ahead.dot(floor->jet.gradient));
    for (int attempt = 0; attempt < 3; ++attempt, ahead /= 2) {
      std::optional<FlowSample> next = valley_floor(at(floor->position + ahead), length / 2);
      const FlowSample& last =
          start.is_on_floor && start.jet.value > floor->jet.value ? start : *floor;
      if (next && next->jet.value > last.jet.value - last.noise &&
          (next->position - last.position).norm() > ahead.norm() / 4) {
        next->is_on_floor = true;
        return next;
      }
    }
    return std::nullopt;
  }

 private:
  /// Whether the quadratic at `from` predicted the jet at `to`, and the step climbed.
  static bool bears_out(const FlowSample& from, const Vector3& step, const FlowSample& to) {
    const Jet& jet = from.jet;
    const double miss = (to.jet.gradient - jet.gradient - jet.hessian * step).norm();
    return to.jet.value > jet.value - from.noise - to.noise &&
           miss < 0.1 * (jet.gradient.norm() + jet.hessian.norm() * step.norm());
  }

  /// Newton's method across the valley, and across the sheet if that is a sharp crest.
  [[nodiscard]] std::optional<FlowSample> valley_floor(const FlowSample& start,
                                                       double within) const {
    FlowSample here = start;
    for (int count = 0; count < 6; ++count) {
      const auto [curvatures, axes] = quick_spectrum(here.jet.hessian);
      const Vector3 slopes = axes.transpose() * here.jet.gradient;
      Vector3 step = -slopes[2] / curvatures[2] * axes.col(2);
      if (std::abs(slopes[0]) < -curvatures[0] * within / 4) {
        step -= slopes[0] / curvatures[0] * axes.col(0);
      }
      const bool is_near = (here.position + step - start.position).norm() < 1.5 * within;
      if (curvatures[2] <= 0 || !is_near) {
        return std::nullopt;
      }
      if (curvatures[2] * step.squaredNorm() < 1e-2 * std::abs(slopes[1]) * within + here.noise) {
        return here;
      }
      here = at(here.position + step);
    }
    return std::nullopt;
  }

  FlowFunction function_;
  std::span<const CriticalPoint> points_;
  double spacing_;
  double reach_;
  double fineness_;
  BoxTree tree_;
};

}  // namespace sinew::detail::cells
