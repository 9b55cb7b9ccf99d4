#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "sinew/field/field.hpp"
#include "sinew/thickness/detail/ball_family.hpp"

namespace sinew::detail {

/// A level set near one of its points, as a graph over its tangent plane: `u` and `v` are
/// orthonormal, and u × v points outward.
struct LevelPoint : NurbsSurface::Derivatives {
  double doubt = 0;  ///< How far the field's own error may move it.

  /// Positive on a ball.
  [[nodiscard]] double greatest_curvature() const {
    const Vector3 inward = -normal();
    const double a = uu.dot(inward);
    const double c = vv.dot(inward);
    return (a + c) / 2 + std::hypot((a - c) / 2, uv.dot(inward));
  }
};

/// Newton's method along the gradient. None if it does not settle.
inline std::optional<LevelPoint> level_point(const FieldView& field, double threshold,
                                             Vector3 point) {
  for (int steps = 0; steps < 12; ++steps) {
    const Enclosure here = field.enclose(Ball{point, 0});
    const Jet& jet = here.jet;
    const Vector3 unit_rise = jet.gradient / jet.gradient.squaredNorm();
    const Vector3 step = (threshold - jet.value) * unit_rise;
    if (!step.allFinite()) {
      break;
    }
    point += step;
    const double doubt = here.remainder.value * unit_rise.norm() + 4 * epsilon * point.norm();
    if (step.norm() <= 1e-10 * field.feature_size() + doubt) {
      const Vector3 outward = -jet.gradient.normalized();
      const Vector3 u = outward.unitOrthogonal();
      const Vector3 v = outward.cross(u);
      const auto bend = [&](const Vector3& a, const Vector3& b) -> Vector3 {
        return -a.dot(jet.hessian * b) * unit_rise;
      };
      return LevelPoint{{point, u, v, bend(u, u), bend(u, v), bend(v, v)}, doubt};
    }
  }
  return std::nullopt;
}

/// Moves over a level set to where the radius of a family's ball is least, as nurbs::Descent does
/// on a patch. It gives up once it is plain that this place stays outside the ball of `radius`.
inline LevelPoint descend_level(const FieldView& field, double threshold, const BallFamily& family,
                                double radius, LevelPoint here) {
  const double widest = 0.4 * std::min(field.coarsest_size(), (here.point - family.anchor).norm());
  double trust = 1;
  for (int steps = 0; steps < 60; ++steps) {
    radius = std::min(radius, family.radius_through(here.point));
    const Vector3 centre = family.with_radius(radius).centre;
    const Quadratic model = distance_model(here, centre);
    const Range allowed{-trust * widest, trust * widest};
    const Quadratic::Point move = model.lowest_in({allowed, allowed});
    const double gain = -model.at(move);
    const double now = (here.point - centre).squaredNorm() / 2;
    const double noise = 4 * std::sqrt(2 * now) * here.doubt;
    if (!(gain > std::max(0.0, 0.05 * trust * (now - square(radius) / 2)))) {
      break;
    }
    const Vector3 bend =
        square(move[0]) * here.uu + 2 * move[0] * move[1] * here.uv + square(move[1]) * here.vv;
    const std::optional<LevelPoint> there =
        level_point(field, threshold, here.point + move[0] * here.u + move[1] * here.v + bend / 2);
    if (there && now - (there->point - centre).squaredNorm() / 2 >= 0.1 * gain - noise) {
      here = *there;
      trust = std::min(1.0, 2 * trust);
    } else {
      trust = std::max(std::abs(move[0]), std::abs(move[1])) / (4 * widest);
    }
    if (gain <= noise) {
      break;
    }
  }
  return here;
}

}  // namespace sinew::detail
