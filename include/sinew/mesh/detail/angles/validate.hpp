#pragma once

#include "sinew/core/error.hpp"
#include "sinew/mesh/surface.hpp"

namespace sinew::detail {

inline void validate(const TriangleShape& shape) {
  if (!Range{0, TriangleShape::largest_min_angle}.contains(shape.min_angle)) {
    throw InputError("the least angle is " + to_text(shape.min_angle) + "; expected 0 to " +
                     to_text(TriangleShape::largest_min_angle) + " degrees");
  }
  if (shape.max_edge != infinity) {
    require_positive("the longest edge", shape.max_edge);
  }
}

}  // namespace sinew::detail
