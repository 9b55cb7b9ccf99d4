#pragma once

#include <array>
#include <charconv>
#include <string>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// A number for a message, to `digits` significant digits and whatever the locale.
inline std::string to_text(double value, int digits = 6) {
  std::array<char, 32> buffer{};
  const auto written = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                     std::chars_format::general, digits);
  return {buffer.data(), written.ptr};
}

/// A place for a message. Coordinates that are only rounding noise beside the others read as 0.
inline std::string to_text(const Vector3& point) {
  const double noise = 1e-10 * point.norm();
  const auto coordinate = [&](double x) { return to_text(std::abs(x) <= noise ? 0.0 : x); };
  return '(' + coordinate(point.x()) + ", " + coordinate(point.y()) + ", " + coordinate(point.z()) +
         ')';
}

}  // namespace sinew::detail
