#pragma once

#include <variant>

#include "sinew/field/integral.hpp"
#include "sinew/skeleton/curves.hpp"

namespace sinew::detail {

/// A primitive whose Cauchy field is evaluated on lanes.
struct CauchyPiece {
  using Shape = std::variant<Point, Segment, Triangle, Arc, Circle>;

  Shape shape;
  Sizing sizing;
};

}  // namespace sinew::detail
