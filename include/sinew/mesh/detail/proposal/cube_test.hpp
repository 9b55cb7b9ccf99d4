#pragma once

#include "sinew/field/detail/probe.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The centres of a cube's eighths, from number `first` on. Eighth k lies on the high side along
/// axis a if k has bit a.
inline FloatVector eighths(int first, Floats step) {
  const FloatMask number = lane_numbers() + first;
  return {(number & 1) != 0 ? step : -step, (number & 2) != 0 ? step : -step,
          (number & 4) != 0 ? step : -step};
}

/// What is proven of the cubes, along the axes, that just fit in some balls.
struct CubeVerdict {
  FloatMask is_inside;  ///< This holds for the whole ball.
  FloatMask is_outside;
  FloatMask is_regular;  ///< It holds no critical point.
  const ExcessBounds* bounds;
};

inline CubeVerdict verdict_on(LevelProbe& probe, const FloatVector& centres, Floats radius) {
  const ExcessBounds& at = probe.bound(centres, radius);
  const CubeFacts facts = probe.cube_facts();
  const auto over_cube = [&](const FloatVector& v) {
    return 0.57736F * radius * (float_abs(v.x) + float_abs(v.y) + float_abs(v.z));
  };
  const Floats slope = norm(at.gradient);
  const Floats rest = radius * radius * at.hessian.norm() / 2 + at.in_value(radius);
  return {(at.value > radius * slope + rest) | (facts.least > 0),
          (-at.value > over_cube(at.gradient) + rest) | (facts.most < 0),
          facts.is_regular | (slope * (slope - at.in_gradient(radius)) >
                              over_cube(at.hessian * at.gradient) + 1e-30F),
          &at};
}

}  // namespace sinew::detail::SINEW_LANES
