#pragma once

#include <bit>
#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/decode_text.hpp"
#include "sinew/io/detail/network/data_cursor.hpp"
#include "sinew/io/network_file.hpp"

namespace sinew::detail {

template <class T, class Result>
concept DataReader = std::constructible_from<T, DataCursor&> && requires(T reader) {
  reader.read();
  { std::move(reader).finish() } -> std::same_as<Result>;
};

/// Reads a file that is binary if it has a byte `order`, and else text in any encoding. An
/// InputError that the reader throws is given its place.
template <std::destructible Reader, std::movable Result = NetworkFile>
  requires DataReader<Reader, Result>
Result parse_data_file(std::string_view bytes, std::optional<std::endian> order,
                       const std::string& name) {
  const std::string text = order ? std::string() : decode_text(bytes, name);
  DataCursor cursor(order ? bytes : std::string_view(text), order);
  Reader reader(cursor);
  try {
    reader.read();
  } catch (const InputError& error) {
    throw InputError(name + cursor.place() + ": " + error.what());
  }
  return std::move(reader).finish();
}

}  // namespace sinew::detail
