#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/critical/detail/box_model.hpp"
#include "sinew/workflow/detail/stand_in.hpp"

// Why a stand-in's surface is isotopic to the true one, and near it.
//
// A blend of the two fields can meet the threshold only where they are not both on one side of it.
// Suppose that each such ball has a direction u along which the kept primitives together rise, and
// so does every other, whether widened or not. Then no blend has a critical point at the threshold,
// so all their surfaces are isotopic. If both solids hold the ball after a step along u, and
// neither meets it after a step back, then each surface is within that step of the other.

namespace sinew::detail::workflow {

class StandInProof {
 public:
  /// The arguments must outlive it.
  StandInProof(const FieldView& truth, const FieldView& widened, const StandIn& stand_in,
               double threshold)
      : truth_(&truth), widened_(&widened), stand_in_(&stand_in), threshold_(threshold) {
    if (!stand_in.kept.skeleton.empty()) {
      kept_.emplace(field_of(stand_in.kept));
    }
  }

  /// The distance between the two surfaces that is to be proven.
  [[nodiscard]] double step() const { return stand_in_->widest / 5; }

  [[nodiscard]] bool passes(const ExecutorView& executor) const {
    const Box box = widened_->extent(threshold_).merged(truth_->extent(threshold_));
    const Ball whole{box.center(), 0.87 * box.sizes().maxCoeff()};
    std::array<bool, 64> passed{};
    executor.for_each(passed.size(), [&](std::size_t k) {
      passed.at(k) = holds_in(eighths(eighths(whole).at(k / 8)).at(k % 8), stand_in_->supports);
    });
    return std::all_of(passed.begin(), passed.end(), [](bool part) { return part; });
  }

 private:
  enum class Side { below, above, unknown };
  using Sides = std::array<Side, 8>;
  using Balls = std::array<Ball, 8>;

  /// The directions within an angle of an axis.
  struct Cone {
    Vector3 axis;
    double sine = 0;
  };

  /// A ball stands for the cube within it. The slack is for rounding.
  static Balls eighths(const Ball& ball) {
    Balls parts;
    for (unsigned k = 0; k < 8; ++k) {
      const Vector3 corner((k & 1U) - 0.5, (k >> 1U & 1U) - 0.5, (k >> 2U) - 0.5);
      parts.at(k) = {ball.centre + 0.57735 * ball.radius * corner, 0.50001 * ball.radius};
    }
    return parts;
  }

  [[nodiscard]] bool holds_in(const Ball& ball, const std::vector<Support>& around) const {
    std::vector<Support> near;
    for (const Support& support : around) {
      if (distance_to(support.simplex, ball.centre) < ball.radius + 1.002 * support.reach) {
        near.push_back(support);
      }
    }
    if (std::none_of(near.begin(), near.end(), [](const Support& s) { return s.is_widened; })) {
      return true;  // The two fields are the same here.
    }
    const Balls parts = eighths(ball);
    const Sides now = sides_of(parts);
    const std::array<bool, 8> crossed = are_crossed(parts, now, near);
    for (std::size_t k = 0; k < 8; ++k) {
      if (now.at(k) == Side::unknown && !crossed.at(k) &&
          (ball.radius < step() / 100 || !holds_in(parts.at(k), near))) {
        return false;
      }
    }
    return true;
  }

  /// Whether each ball whose side is unknown has a direction and a step, as above.
  [[nodiscard]] std::array<bool, 8> are_crossed(const Balls& balls, const Sides& now,
                                                const std::vector<Support>& near) const {
    std::array<bool, 8> crossed{};
    if (balls[0].radius > step() / 3) {
      return crossed;
    }
    Balls ahead = balls;
    Balls behind = balls;
    for (std::size_t k = 0; k < 8; ++k) {
      if (const auto way = now.at(k) == Side::unknown ? uphill(balls.at(k), near) : std::nullopt) {
        ahead.at(k).centre += step() * *way;
        behind.at(k).centre -= step() * *way;
        crossed.at(k) = true;
      }
    }
    if (crossed != std::array<bool, 8>{}) {
      const Sides inner = sides_of(ahead);
      const Sides outer = sides_of(behind);
      for (std::size_t k = 0; k < 8; ++k) {
        crossed.at(k) = crossed.at(k) && inner.at(k) == Side::above && outer.at(k) == Side::below;
      }
    }
    return crossed;
  }

  [[nodiscard]] Sides sides_in(const FieldView& field, const Balls& balls) const {
    std::array<Enclosure, 8> enclosures;
    field.enclose(balls, enclosures);
    Sides sides{};
    for (std::size_t k = 0; k < 8; ++k) {
      const Range values = values_in(enclosures.at(k), balls.at(k).radius);
      const Side unless_above = values.upper < threshold_ ? Side::below : Side::unknown;
      sides.at(k) = values.lower > threshold_ ? Side::above : unless_above;
    }
    return sides;
  }

  /// The side that both fields are on. Each is at least the kept primitives'.
  [[nodiscard]] Sides sides_of(const Balls& balls) const {
    Sides sides = sides_in(*truth_, balls);
    const Sides widened = sides_in(*widened_, balls);
    const Sides kept = kept_ ? sides_in(FieldView(*kept_), balls) : Sides{};
    for (std::size_t k = 0; k < 8; ++k) {
      sides.at(k) = sides.at(k) == widened.at(k) ? sides.at(k) : Side::unknown;
      sides.at(k) = kept.at(k) == Side::above ? Side::above : sides.at(k);
    }
    return sides;
  }

  /// Holds the directions from the ball to the points of a piece that can reach it. Those lie
  /// beyond the plane through its nearest point. A curve is within 1e-3 widths of its pieces.
  static std::optional<Cone> cone_to(const Support& support, const Ball& ball) {
    const Vector3 offset = closest_point(support.simplex, ball.centre) - ball.centre;
    const double cosine = (offset.norm() - ball.radius) / support.reach - 2e-3;
    if (cosine >= 1) {
      return std::nullopt;
    }
    return Cone{offset.normalized(), cosine > 0 ? std::sqrt(1 - square(cosine)) : infinity};
  }

  /// Between them they hold the gradient of each widened piece, and that of the kept primitives.
  [[nodiscard]] std::vector<Cone> cones_at(const Ball& ball,
                                           const std::vector<Support>& near) const {
    std::vector<Cone> cones;
    std::vector<Cone> of_kept;
    double widest = 0;
    for (const Support& support : near) {
      if (const std::optional<Cone> cone = cone_to(support, ball)) {
        (support.is_widened ? cones : of_kept).push_back(*cone);
        widest = std::max(widest, support.is_widened ? 0 : cone->sine);
      }
    }
    if (kept_ && widest > 0) {
      const Enclosure enclosure = kept_->enclose(ball);
      const Jet& jet = enclosure.jet;
      const double along = jet.gradient.norm();
      const double change =
          ball.radius * jet.hessian.norm() + enclosure.beyond_jet().in_gradient(ball.radius);
      if (change < widest * along) {
        of_kept = {{jet.gradient / along, change / along}};
      }
    }
    cones.insert(cones.end(), of_kept.begin(), of_kept.end());
    return cones;
  }

  /// A direction that is less than a right angle from all that the cones hold.
  [[nodiscard]] std::optional<Vector3> uphill(const Ball& ball,
                                              const std::vector<Support>& near) const {
    const std::vector<Cone> cones = cones_at(ball, near);
    Vector3 sum = Vector3::Zero();
    for (const Cone& cone : cones) {
      sum += cone.axis;
    }
    for (int attempt = 0; attempt < 16 && !cones.empty(); ++attempt) {
      Vector3 way = sum.normalized();
      const auto opposed = std::find_if(cones.begin(), cones.end(), [&](const Cone& cone) {
        return !(way.dot(cone.axis) > cone.sine + 1e-9);
      });
      if (opposed == cones.end()) {
        return way;
      }
      sum += opposed->axis / 2;
    }
    return std::nullopt;
  }

  const FieldView* truth_;
  const FieldView* widened_;
  const StandIn* stand_in_;
  double threshold_;
  std::optional<ModelField> kept_;
};

}  // namespace sinew::detail::workflow
