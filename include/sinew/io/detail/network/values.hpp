#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/core/detail/text.hpp"
#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/spelling.hpp"

// The checks here throw InputError without a place.
namespace sinew::detail {

/// Beyond this, the square of an area could overflow.
inline constexpr double largest_file_length = 1e50;

inline std::string_view without_blanks(std::string_view text) {
  constexpr std::string_view blanks = " \t\r\n";
  const std::size_t begin = text.find_first_not_of(blanks);
  if (begin == std::string_view::npos) {
    return {};
  }
  return text.substr(begin, text.find_last_not_of(blanks) + 1 - begin);
}

inline bool starts_as_number(std::string_view word) {
  return word.find_first_of("+-.0123456789") == 0;
}

inline double checked_coordinate(double value) {
  if (!(std::abs(value) <= largest_file_length)) {
    throw InputError("a coordinate is " + to_text(value) + "; expected a size of at most 1e50");
  }
  return value;
}

inline double checked_radius(double value) {
  if (std::isnan(value) || value < 0 || value > largest_file_length) {
    throw InputError("a radius is " + to_text(value) +
                     "; expected a positive number up to 1e50, or 0, -1 or NA if it is not known");
  }
  return value;
}

/// Programs write -1 or NaN for a radius that is not known.
inline double radius_or_unknown(double value) {
  return value == -1 || std::isnan(value) ? 0 : checked_radius(value);
}

inline bool means_unknown(std::string_view word) {
  const std::string plain =
      starts_as_number(word) && word != "-nan" && word != "-NaN" ? "" : lower_case(word);
  return plain == "nan" || plain == "-nan" || plain == "na" || plain == "n/a" || plain == "none" ||
         plain == "null";
}

/// NaN if the word says that the number is not known.
inline double parse_number_or_nan(std::string_view word) {
  return means_unknown(word) ? std::nan("") : parse_number(word);
}

inline double parse_radius(std::string_view word) {
  return radius_or_unknown(parse_number_or_nan(word));
}

/// Programs that keep a table in one array of reals write 1 as 1.000000 or 1e0.
inline std::int64_t checked_integer(double value, std::string_view what) {
  constexpr double first_inexact = 0x1p53;
  if (!(std::abs(value) < first_inexact) || value != std::floor(value)) {
    throw InputError("the " + std::string(what) + " is " + to_text(value, 16) +
                     "; expected a whole number of at most 15 digits");
  }
  return static_cast<std::int64_t>(value);
}

inline std::size_t checked_count(double value) {
  const std::int64_t count = checked_integer(value, "count");
  if (count < 0) {
    throw InputError("the count is " + std::to_string(count) + "; expected 0 or more");
  }
  return static_cast<std::size_t>(count);
}

/// A position, counted from 0, in a list of `size` vertices.
inline std::size_t checked_vertex(double value, std::size_t size) {
  const std::int64_t index = checked_integer(value, "vertex index");
  if (index < 0 || std::cmp_greater_equal(index, size)) {
    throw InputError(
        "there is no vertex " + std::to_string(index) + "; expected " +
        (size == 0 ? "the vertices first" : "an index from 0 to " + std::to_string(size - 1)));
  }
  return static_cast<std::size_t>(index);
}

inline Vector3 parse_position(std::string_view x, std::string_view y, std::string_view z) {
  return {checked_coordinate(parse_number(x)), checked_coordinate(parse_number(y)),
          checked_coordinate(parse_number(z))};
}

}  // namespace sinew::detail
