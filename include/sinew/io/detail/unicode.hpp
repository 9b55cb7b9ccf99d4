#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <string>
#include <string_view>

namespace sinew::detail {

inline constexpr char32_t no_break_space = 0xA0;
inline constexpr char32_t byte_order_mark = 0xFEFF;
inline constexpr char32_t replacement_character = 0xFFFD;

/// UTF-8, UTF-16 or UTF-32.
struct Encoding {
  std::size_t unit_size = 1;  ///< In bytes.
  std::endian order = std::endian::little;
};

/// The code unit at the front of `bytes`, which must hold a whole one.
inline char32_t front_unit(std::string_view bytes, const Encoding& encoding) {
  char32_t unit = 0;
  for (std::size_t k = 0; k < encoding.unit_size; ++k) {
    const std::size_t at = encoding.order == std::endian::big ? k : encoding.unit_size - 1 - k;
    unit = (unit << 8U) | static_cast<unsigned char>(bytes[at]);
  }
  return unit;
}

/// Text in our formats starts with a byte-order mark or with ASCII. Read in a wide encoding that is
/// not its own, it starts with neither.
inline Encoding detect_encoding(std::string_view bytes) {
  constexpr std::array<Encoding, 4> wide_encodings{{{4, std::endian::little},
                                                    {4, std::endian::big},
                                                    {2, std::endian::little},
                                                    {2, std::endian::big}}};
  for (const Encoding& encoding : wide_encodings) {
    if (bytes.size() >= encoding.unit_size) {
      const char32_t first = front_unit(bytes, encoding);
      if (first == byte_order_mark || first <= no_break_space) {
        return encoding;
      }
    }
  }
  return {};
}

inline bool is_utf8_continuation(char byte) {
  return std::countl_one(static_cast<unsigned char>(byte)) == 1;
}

/// A byte that is not UTF-8 belongs to some legacy code page. Those agree on the no-break space;
/// their letters cannot be told apart, and matter only in comments.
inline char32_t take_utf8(std::string_view& bytes) {
  const auto lead = static_cast<unsigned char>(bytes.front());
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  bytes.remove_prefix(1);
  if (length == 0 || lead == no_break_space) {
    return lead;
  }
  const std::string_view tail = bytes.substr(0, length - 1);
  const bool is_whole = length >= 2 && length <= 4 && tail.size() == length - 1;
  if (!is_whole || !std::ranges::all_of(tail, is_utf8_continuation)) {
    return replacement_character;
  }
  char32_t character = lead & (0x7FU >> length);
  for (const char byte : tail) {
    character = (character << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
  }
  bytes.remove_prefix(tail.size());
  constexpr std::array<char32_t, 3> least_of_length{0x80, 0x800, 0x10000};
  return character >= least_of_length[length - 2] ? character : replacement_character;
}

/// Removes one character from the front of `bytes`, which must not be empty. No format gives a
/// meaning to characters beyond U+FFFF, so those read as the replacement character.
inline char32_t take_character(std::string_view& bytes, const Encoding& encoding) {
  char32_t character = replacement_character;
  if (encoding.unit_size == 1) {
    character = take_utf8(bytes);
  } else if (bytes.size() >= encoding.unit_size) {
    character = front_unit(bytes, encoding);
    bytes.remove_prefix(encoding.unit_size);
  } else {
    bytes = {};
  }
  const bool is_surrogate = character >= 0xD800 && character <= 0xDFFF;
  return is_surrogate || character > 0xFFFF ? replacement_character : character;
}

/// Appends a character of at most U+FFFF.
inline void append_utf8(std::string& text, char32_t character) {
  if (character < 0x80) {
    text += static_cast<char>(character);
    return;
  }
  if (character < 0x800) {
    text += static_cast<char>(0xC0U | (character >> 6U));
  } else {
    text += static_cast<char>(0xE0U | (character >> 12U));
    text += static_cast<char>(0x80U | ((character >> 6U) & 0x3FU));
  }
  text += static_cast<char>(0x80U | (character & 0x3FU));
}

}  // namespace sinew::detail
