#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/skeleton/style.hpp"

namespace sinew::detail {

SINEW_INLINE void require_between(const std::string& name, double value, double least,
                                  double most) {
  require_positive(name, value);
  if (value < least || value > most) {
    throw InputError(name + " is " + to_text(value) + "; expected " + to_text(least) + " to " +
                     to_text(most));
  }
}

inline void validate_stretch(const std::vector<Vector3>& stretch) {
  if (stretch.size() > 2) {
    throw InputError("there are " + std::to_string(stretch.size()) +
                     " stretches; expected one or two");
  }
  for (const Vector3& vector : stretch) {
    require_between("the length of a stretch", vector.norm(), 0.01, 100);
  }
  if (stretch.size() == 2 &&
      stretch[0].cross(stretch[1]).norm() < 0.1736 * stretch[0].norm() * stretch[1].norm()) {
    throw InputError("the two stretches are nearly in line; expected 10 degrees between them");
  }
}

SINEW_INLINE void validate(const Style& style, std::size_t corners) {
  validate_stretch(style.stretch);
  require_between("s", style.s, 1e-15, 1e15);
  require_between("weight", style.weight, 1e-60, 1e60);
  require_between("boost", style.boost, 1e-15, 1e15);
  if (style.boost != 1 && style.radius.empty()) {
    throw InputError("there is a boost but no radius; expected a weight instead");
  }
  require_between("blend", style.blend, 0.01, 0.5);
  if (style.blend != default_blend && style.radius.empty()) {
    throw InputError("there is a blend but no radius; expected both, or s instead");
  }
  for (const double radius : style.radius) {
    require_between("radius", radius, 1e-15, 1e15);
  }
  const std::size_t count = style.radius.size();
  if (count > 0 && corners == 0) {
    throw InputError("a solid has no radius; expected s and weight");
  }
  if (count > 1 && count != corners) {
    throw InputError("there are " + std::to_string(count) + " radii; expected one" +
                     (corners > 1 ? " or " + std::to_string(corners) : ""));
  }
}

}  // namespace sinew::detail
