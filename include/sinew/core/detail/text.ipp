#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/detail/text.hpp"

namespace sinew::detail {

SINEW_INLINE std::string to_text(double value, int digits) {
  std::array<char, 32> buffer{};
  const auto written = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value,
                                     std::chars_format::general, digits);
  return {buffer.data(), written.ptr};
}

SINEW_INLINE std::string to_text(const Vector3& point) {
  const double noise = 1e-10 * point.norm();
  const auto coordinate = [&](double x) {
    // Map coordinates keep their decimals, or they would name no place.
    const bool is_far = std::abs(x) >= 1e4 && std::abs(x) < 1e8;
    return to_text(std::abs(x) <= noise ? 0.0 : x,
                   is_far ? 4 + static_cast<int>(std::log10(std::abs(x))) : 6);
  };
  return '(' + coordinate(point.x()) + ", " + coordinate(point.y()) + ", " + coordinate(point.z()) +
         ')';
}

}  // namespace sinew::detail
