#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "json.hpp"

// Arrays of numbers as text, for page/unpack.js.

namespace cli::packing {

inline std::string base64(std::span<const unsigned char> bytes) {
  constexpr std::string_view digits =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  text.reserve(4 * (bytes.size() / 3 + 1));
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - at);
    std::uint32_t group = 0;
    for (std::size_t k = 0; k < count; ++k) {
      group |= std::uint32_t{bytes[at + k]} << (16 - 8 * k);
    }
    for (std::size_t k = 0; k < 4; ++k) {
      text += k <= count ? digits[(group >> (18 - 6 * k)) & 63U] : '=';
    }
  }
  return text;
}

template <class T>
concept Element = std::same_as<T, float> || std::same_as<T, std::int16_t> ||
                  std::same_as<T, std::uint16_t> || std::same_as<T, std::uint32_t>;

/// The type, such as "f32" or "u16", and the little-endian bytes in base 64.
template <Element T>
Json pack(const std::vector<T>& numbers) {
  std::vector<unsigned char> bytes;
  bytes.reserve(numbers.size() * sizeof(T));
  for (const T value : numbers) {
    auto own = std::bit_cast<std::array<unsigned char, sizeof(T)>>(value);
    if constexpr (std::endian::native == std::endian::big) {
      std::ranges::reverse(own);
    }
    bytes.insert(bytes.end(), own.begin(), own.end());
  }
  const char* const integer = std::signed_integral<T> ? "i" : "u";
  return {{"type", (std::floating_point<T> ? "f" : integer) + std::to_string(8 * sizeof(T))},
          {"bytes", base64(bytes)}};
}

}  // namespace cli::packing
