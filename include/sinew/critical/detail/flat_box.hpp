#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/critical/detail/box_grid.hpp"
#include "sinew/critical/detail/box_model.hpp"
#include "sinew/critical/detail/flat_regions.hpp"
#include "sinew/critical/detail/ridge_model.hpp"

// On a circle, or in the middle of a long strut or a wide sheet, the field may be constant
// along it, to rounding. Splitting a box there would find the same critical value in every part.
// But each critical point can slide along the flat directions to the slice through the box's
// centre, and change its value and gradient only by a known trace. So a search of that slice finds
// every value.

namespace sinew::detail {

class FlatBox {
 public:
  FlatBox(const FieldView& field, Ball ball, const Enclosure& enclosure, double tolerance)
      : field_(&field), ball_(std::move(ball)), enclosure_(&enclosure), tolerance_(tolerance) {}

  /// If the field is flat here, parts that hold all its critical values in the ball. Adds
  /// the boxes that it tests to `boxes`.
  [[nodiscard]] std::optional<std::vector<FlatPart>> critical_values(std::size_t& boxes) const {
    const Jet& jet = enclosure_->jet;
    const Flatness& flatness = enclosure_->flatness;
    const double r = ball_.radius;
    if (flatness.kind == Flatness::Kind::none ||
        !is_trace(flatness.flat_part(jet.gradient).norm())) {
      return plateau();
    }
    const Remainder flat = flatness.within(enclosure_->remainder);
    double bend = 0;
    double twist = 0;
    for (Eigen::Index k = 0; k < 3; ++k) {
      const Vector3 direction = flatness.flat_part(Vector3::Unit(k));
      bend += (jet.hessian * direction).squaredNorm();
      twist += enclosure_->cubic.along(direction).squaredNorm();
    }
    bend = std::sqrt(bend) + r * std::sqrt(twist);
    const double slope = flatness.flat_part(jet.gradient).norm() + r * bend + flat.in_gradient(r);
    if (may_reach_rim() || !is_trace(slope)) {
      return plateau();
    }
    return search_slice(slice(), r * (bend + flat.in_hessian(r)), r * slope, boxes);
  }

  /// The same for a box of `grid` on a ridge. There are no parts if a drift keeps its sign.
  [[nodiscard]] std::optional<std::vector<FlatPart>> critical_values(const Ridge& ridge,
                                                                     const BoxGrid& grid,
                                                                     std::size_t& boxes) const {
    // A ball's bound on the Hessian includes a kernel's kinks, which a point's does not.
    const bool has_jumps = enclosure_->remainder.hessian > 1e-11 * enclosure_->jet.hessian.norm();
    const RidgeModel model(ridge, has_jumps ? field_->enclose(Ball{ball_.centre, 0}) : *enclosure_,
                           grid);
    return model.excludes_critical_points() ? std::vector<FlatPart>() : across_ridge(model, boxes);
  }

 private:
  /// Searches across the motions whose drifts are a trace. A point that turns towards the centre's
  /// half-plane stays in the ball, and takes at most 1.05 times the radius to get there, as the
  /// axis is two radii away.
  [[nodiscard]] std::optional<std::vector<FlatPart>> across_ridge(const RidgeModel& model,
                                                                  std::size_t& boxes) const {
    const bool turns = !model.ridge().spin.isZero(0);
    const double time = 1.05 * ball_.radius;
    OrientedBox across{ball_.centre, Vector3::Constant(ball_.radius), model.ridge().axes};
    double gradient_trace = 0;
    double value_trace = 0;
    int flat_count = 0;
    for (Eigen::Index k = 0; k < (turns ? 1 : 3); ++k) {
      if (is_trace(model.slopes()[k])) {
        across.half[k] = 0;
        gradient_trace += time * model.bends()[k];
        value_trace += time * model.slopes()[k];
        ++flat_count;
      }
    }
    if (flat_count == 3) {
      return whole_ball(value_trace);
    }
    if (flat_count == 0) {
      return critical_values(boxes);
    }
    if (may_reach_rim() || (turns && model.isolable())) {
      return std::nullopt;
    }
    return search_slice(across, gradient_trace, value_trace, boxes);
  }

  [[nodiscard]] bool may_reach_rim() const {
    return field_->vanishes() && ball_.radius > 0.35 * field_->feature_size();
  }

  [[nodiscard]] bool is_trace(double slope) const {
    const double value = enclosure_->jet.value;
    return slope < 1e-10 * value / field_->feature_size() + 4 * enclosure_->remainder.gradient &&
           slope * ball_.radius < tolerance_ * value / 16;
  }

  /// Deep within a solid, every direction is flat.
  [[nodiscard]] std::optional<std::vector<FlatPart>> plateau() const {
    const Jet& jet = enclosure_->jet;
    const double r = ball_.radius;
    const double slope =
        jet.gradient.norm() + r * jet.hessian.norm() + enclosure_->beyond_jet().in_gradient(r);
    return is_trace(slope) ? whole_ball(r * slope) : std::nullopt;
  }

  [[nodiscard]] std::optional<std::vector<FlatPart>> whole_ball(double value_trace) const {
    if (ball_.radius < 1e-3 * field_->feature_size()) {
      return std::nullopt;
    }
    const double value = enclosure_->jet.value;
    const double spread = value_trace + enclosure_->remainder.value;
    return std::vector<FlatPart>{{{{value - spread, value + spread}, ball_.bounds()}, true}};
  }

  [[nodiscard]] OrientedBox slice() const {
    const Vector3& axis = enclosure_->flatness.axis;
    const bool line = enclosure_->flatness.kind == Flatness::Kind::line;
    OrientedBox box{ball_.centre, ball_.radius * (line ? Vector3(0, 1, 1) : Vector3(1, 0, 0))};
    box.axes << axis, axis.unitOrthogonal(), axis.cross(axis.unitOrthogonal());
    return box;
  }

  [[nodiscard]] std::optional<std::vector<FlatPart>> search_slice(const OrientedBox& across,
                                                                  double gradient_trace,
                                                                  double value_trace,
                                                                  std::size_t& boxes) const {
    constexpr std::size_t most_at_once = 1024;
    const bool is_sheet = (across.half.array() > 0).count() == 1;
    std::vector<FlatPart> parts;
    int doublings = 0;
    std::size_t last_count = 0;
    std::vector<GridIndex> live(1);
    for (BoxGrid grid(across); !live.empty();) {
      std::vector<GridIndex> children;
      for (const GridIndex& index : live) {
        grid.for_each_child(index, [&](const GridIndex& child) { children.push_back(child); });
      }
      grid = grid.refined();
      if (children.size() > most_at_once ||
          grid.radius() < 1e-6 * ball_.radius + 4 * grid.slack()) {
        return std::nullopt;
      }
      boxes += children.size();
      // Around a point the count levels off. If it keeps doubling, the slice cuts a flat sheet.
      doublings = 10 * children.size() >= 17 * last_count ? doublings + 1 : 0;
      last_count = children.size();
      const bool spread_out = doublings >= 3 && children.size() > 96;
      live.clear();
      std::vector<Ball> balls(children.size());
      std::transform(children.begin(), children.end(), balls.begin(),
                     [&](const GridIndex& index) { return grid.ball(index); });
      std::vector<Enclosure> enclosures = field_->enclose(balls);
      for (std::size_t k = 0; k < children.size(); ++k) {
        Enclosure& enclosure = enclosures[k];
        if (enclosure.jet.value < 1e-3 * enclosure_->jet.value && field_->vanishes()) {
          return std::nullopt;  // At the rim, no box would ever be excluded.
        }
        enclosure.remainder.gradient += gradient_trace;
        const BoxModel model(enclosure, grid.edges(), grid.radius(), grid.slack());
        if (model.excludes_critical_points()) {
          continue;
        }
        const Range values = model.critical_values();
        if (is_narrow(values, tolerance_ / 4, spread_out)) {
          parts.push_back(
              {{{values.lower - value_trace, values.upper + value_trace}, ball_.bounds()},
               spread_out || is_sheet});
        } else {
          live.push_back(children[k]);
        }
      }
    }
    return parts;
  }

  const FieldView* field_;
  Ball ball_;
  const Enclosure* enclosure_;
  double tolerance_;
};

}  // namespace sinew::detail
