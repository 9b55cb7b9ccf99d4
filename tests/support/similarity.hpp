#pragma once

#include <cmath>
#include <variant>

#include "sinew/skeleton/skeleton.hpp"

namespace support {

/// Turns, moves and then scales. Widths and weights follow, so the field keeps its values.
struct Similarity {
  sinew::Matrix3 rotation = sinew::Matrix3::Identity();
  sinew::Vector3 shift = sinew::Vector3::Zero();
  double scale = 1;

  sinew::Vector3 operator()(const sinew::Vector3& point) const {
    return scale * (rotation * point + shift);
  }

  /// For points, segments and triangles.
  sinew::Skeleton operator()(const sinew::Skeleton& skeleton) const {
    sinew::Skeleton image;
    for (const auto& [shape, style] : skeleton) {
      const Similarity& map = *this;
      if (const auto* point = std::get_if<sinew::Point>(&shape)) {
        image.add(sinew::Point{map(point->position)}, restyled(style, 0));
      } else if (const auto* segment = std::get_if<sinew::Segment>(&shape)) {
        image.add(sinew::Segment{map(segment->a), map(segment->b)}, restyled(style, 1));
      } else {
        const auto& [a, b, c] = std::get<sinew::Triangle>(shape);
        image.add(sinew::Triangle{map(a), map(b), map(c)}, restyled(style, 2));
      }
    }
    return image;
  }

  [[nodiscard]] sinew::Style restyled(const sinew::Style& style, int dimension) const {
    return {.s = style.s / scale, .weight = style.weight / std::pow(scale, dimension)};
  }
};

}  // namespace support
