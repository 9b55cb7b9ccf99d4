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

namespace sinew::detail {

template <class T>
concept DataReader = requires(T reader) {
  reader.read();
  std::move(reader).finish();
};

/// Reads a file that is binary if it has a byte `order`, and else text in any encoding. An
/// InputError that the reader throws is given its place.
template <DataReader Reader, std::copyable... Extras>
  requires std::constructible_from<Reader, DataCursor&, const Extras&...>
decltype(std::declval<Reader>().finish()) parse_data_file(std::string_view bytes,
                                                          std::optional<std::endian> order,
                                                          const std::string& name,
                                                          const Extras&... extras) {
  const std::string text = order ? std::string() : decode_text(bytes, name);
  DataCursor cursor(order ? bytes : std::string_view(text), order);
  Reader reader(cursor, extras...);
  try {
    reader.read();
  } catch (const InputError& error) {
    throw InputError(name + cursor.place() + ": " + error.what());
  }
  return std::move(reader).finish();
}

}  // namespace sinew::detail
