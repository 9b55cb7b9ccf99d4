#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <optional>
#include <span>
#include <vector>

#include "sinew/mesh/detail/proposal/cube_test.hpp"
#include "sinew/mesh/detail/proposal/level_set.hpp"
#include "sinew/network/detail/branches.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Proves facts about the field near a piece, by cutting a box around it.
class CoreTest {
 public:
  /// Both must outlive this.
  CoreTest(const LevelSet& level, LevelProbe& probe)
      : field_(&level.field), probe_(&probe), threshold_(level.threshold) {}

  /// A point of the centre line at which the field is not above the threshold, but for rounding.
  /// If there is none, the centre line is proven to be within the solid.
  [[nodiscard]] std::optional<Vector3> break_in(const Strut& strut) {
    if (holds_capsule(strut, 0)) {
      return std::nullopt;
    }
    const double rounding = 16 * epsilon * strut.a.lpNorm<1>();
    std::vector<Range> spans{{0, 1}};
    while (!spans.empty()) {
      const Range span = spans.back();
      spans.pop_back();
      const Ball ball{strut.at(span.middle()), strut.length() * span.width() / 2 + rounding};
      const Enclosure enclosure = field_->enclose(ball);
      const Jet& jet = enclosure.jet;
      const double fall =
          ball.radius * (jet.gradient.norm() + ball.radius * jet.hessian.norm() / 2);
      if (jet.value - fall - enclosure.beyond_jet().in_value(ball.radius) > threshold_) {
        continue;
      }
      if (enclosure.jet.value <= threshold_ + 2 * enclosure.remainder.value ||
          strut.length() * span.width() <= rounding || span.width() < 1e-12) {
        return ball.centre;
      }
      spans.insert(spans.end(), {{span.middle(), span.upper}, {span.lower, span.middle()}});
    }
    return std::nullopt;
  }

  /// Whether an element's core is within the solid, and every critical point that is nearest to it
  /// lies in the core of an element of its window. Those are then joined to the centre line.
  bool holds_core(const BranchElement& element, std::span<const BranchElement> window) {
    const Strut& strut = element.strut;
    if (holds_capsule(strut, element.hull)) {
      return true;
    }
    double core = std::min(0.6 * strut.thinnest(), element.hull);
    while (!holds_capsule(strut, core)) {
      if (core == 0) {
        return !break_in(strut) && holds_hull(element, window, 0);
      }
      core = core > 0.4 * strut.thinnest() ? core / 2 : 0;
    }
    return holds_hull(element, window, core);
  }

 private:
  /// Whether a row of balls shows at once that all within a distance of a strut is in the solid.
  bool holds_capsule(const Strut& strut, double distance) {
    const double half = strut.length() / 2;
    const double radius = std::sqrt(square(distance) + square(half / (float_count - 1))) +
                          16 * epsilon * strut.a.lpNorm<1>();
    const Ball frame{strut.at(0.5), half + radius + 0.1 * strut.thinnest()};
    probe_->focus(frame, LevelProbe::Use::cubes);
    const Floats places = floats(lane_numbers()) * (1.F / (float_count - 1)) - 0.5F;
    const Floats radii = floats(radius / frame.radius + 1e-6);
    const FloatVector centres = places * floats(Vector3((strut.b - strut.a) / frame.radius));
    return bits_of(verdict_on(*probe_, centres, radii).is_inside) == all_lanes;
  }

  /// Cuts a cube about the element's hull. `core` is the radius of a capsule that is in the solid.
  bool holds_hull(const BranchElement& element, std::span<const BranchElement> window,
                  double core) {
    const Strut& strut = element.strut;
    const double half = (strut.b - strut.a).cwiseAbs().maxCoeff() / 2 + element.hull;
    const double rounding = 64 * epsilon * strut.a.lpNorm<1>();
    cubes_.assign(1, {strut.at(0.5), half});
    for (int count = 0; !cubes_.empty(); ++count) {
      const Cube cube = cubes_.back();
      cubes_.pop_back();
      if (cube.half < 0.02 * strut.thinnest() || count > 4000) {
        return false;
      }
      const Ball frame{cube.centre, std::numbers::sqrt3 * cube.half + rounding};
      const Floats step = floats(cube.half / 2 / frame.radius);
      for (int first = 0; first < 8; first += static_cast<int>(float_count)) {
        const FloatVector centres = eighths(first, step);
        for (unsigned open = unproven(frame, centres, element, window, core); open != 0;
             open &= open - 1) {
          const Vector3 way = centres.at(static_cast<std::size_t>(std::countr_zero(open)));
          cubes_.push_back({cube.centre + cube.half / 2 * way.cwiseSign(), cube.half / 2});
        }
      }
    }
    return true;
  }

  /// A bit for each eighth of a cube that may hold a critical point which is nearest to the
  /// element, and is not joined to the centre line.
  unsigned unproven(const Ball& frame, const FloatVector& centres, const BranchElement& element,
                    std::span<const BranchElement> window, double core) {
    const Floats radius = floats(0.5001F);
    const auto from = [&](const Vector3& point) {
      return centres - floats(Vector3((point - frame.centre) * (1 / frame.radius)));
    };
    const auto nearest = [](const FloatVector& from_a, const FloatVector& from_b) {
      const FloatVector along = from_a - from_b;
      return from_a - unit_clamp(dot(from_a, along) / (dot(along, along) + 1e-30F)) * along;
    };
    const FloatVector away = nearest(from(element.strut.a), from(element.strut.b));
    const Floats distance = norm(away);
    Floats least = floats(1e30F);
    Floats behind = floats(1e30F);
    FloatVector from_a = from(window.front().strut.a);
    for (const BranchElement& other : window) {
      const FloatVector from_b = from(other.strut.b);
      const FloatVector gap = nearest(from_a, from_b);
      least = float_min(least, dot(gap, gap));
      behind = float_min(behind, float_min(dot(away, from_a), dot(away, from_b)));
      from_a = from_b;
    }
    least = float_sqrt(least);
    const FloatMask is_settled = (distance - radius > floats(element.hull / frame.radius)) |
                                 (least + radius < distance - radius) |
                                 (distance + radius < floats(core / frame.radius)) |
                                 (behind > 1.01F * radius * distance);
    const unsigned open = all_lanes & ~bits_of(is_settled);
    if (open == 0 || frame.radius > 1.5 * element.strut.thickest()) {
      return open;
    }
    probe_->focus(frame, LevelProbe::Use::cubes);
    const CubeVerdict verdict = verdict_on(*probe_, centres, radius);
    const FloatMask is_joined =
        verdict.is_inside & (float_min(distance - floats(core / frame.radius), least) < 0.49F);
    return open & ~bits_of(verdict.is_regular | is_joined);
  }

  struct Cube {
    Vector3 centre;
    double half = 0;
  };

  const FieldView* field_;
  LevelProbe* probe_;
  double threshold_;
  std::vector<Cube> cubes_;
};

}  // namespace sinew::detail::SINEW_LANES
