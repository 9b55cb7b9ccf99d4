#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <string_view>
#include <system_error>

#include "sinew/core/detail/limits.hpp"
#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/spelling.hpp"

namespace sinew::detail {

/// A whole word as a finite number, whatever the locale. Throws InputError without a place.
inline double parse_number(std::string_view word) {
  if (word.size() > longest_number) {
    throw InputError(quote(word) + " is too long; expected a number of at most 1,000 characters");
  }
  const bool has_plus = word.starts_with('+') && !word.starts_with("+-");
  const char* const end = word.data() + word.size();
  double value = 0;
  const auto [stop, error] = std::from_chars(word.data() + (has_plus ? 1 : 0), end, value);
  if (error == std::errc::invalid_argument || stop != end) {
    throw InputError(quote(word) + " is not a number; expected one such as 2, -0.75 or 1e-3");
  }
  if (error == std::errc::result_out_of_range) {
    throw InputError(quote(word) + " is out of range; expected 0 or a size of 1e-308 to 1e308");
  }
  if (!std::isfinite(value)) {
    throw InputError(quote(word) + " is not finite; expected a finite number");
  }
  return value;
}

/// Appends the fewest digits that read back as exactly `value`, with an exponent only if it is very
/// large or small.
inline void append_number(std::string& text, double value) {
  const double size = std::abs(value);
  const bool is_moderate = size == 0 || (size >= 1e-4 && size < 1e9);
  const auto format = is_moderate ? std::chars_format::fixed : std::chars_format::scientific;
  std::array<char, 32> buffer{};
  const auto written = std::to_chars(buffer.data(), buffer.data() + buffer.size(), value, format);
  text.append(buffer.data(), written.ptr);
}

/// Appends the three coordinates, each after a space.
inline void append_coordinates(std::string& text, const Vector3& point) {
  for (const double coordinate : point) {
    text += ' ';
    append_number(text, coordinate);
  }
}

}  // namespace sinew::detail
