#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/data_cursor.hpp"
#include "sinew/io/detail/spelling.hpp"

namespace sinew::detail::ply {

inline constexpr auto types = [] {
  using enum StoredType::Kind;
  return std::to_array<StoredType>({
      {"char", 1, integer},
      {"uchar", 1, natural},
      {"short", 2, integer},
      {"ushort", 2, natural},
      {"int", 4, integer},
      {"uint", 4, natural},
      {"float", 4, real},
      {"double", 8, real},
      {"int8", 1, integer},
      {"uint8", 1, natural},
      {"int16", 2, integer},
      {"uint16", 2, natural},
      {"int32", 4, integer},
      {"uint32", 4, natural},
      {"int64", 8, integer},
      {"uint64", 8, natural},
      {"float32", 4, real},
      {"float64", 8, real},
  });
}();

struct Property {
  enum class Use { none, coordinate, corners };

  std::string name;  ///< In lower case.
  StoredType type;
  std::optional<StoredType> length_type;  ///< Only a list has one.
  Use use = Use::none;
  std::optional<std::size_t> array;  ///< Its number, if it may hold the radii.
};

struct Element {
  std::string name;  ///< In lower case.
  std::size_t count = 0;
  std::vector<Property> properties;
};

/// The byte order that the header declares; none for text. It is needed before anything is decoded.
inline std::optional<std::endian> byte_order(std::string_view bytes) {
  DataCursor header(bytes, std::nullopt);
  while (!header.at_end() && !header.sees("end_header") && !header.accept("format")) {
    header.word("a keyword");
    header.rest_of_line();
  }
  if (header.sees("binary_little_endian")) {
    return std::endian::little;
  }
  return header.sees("binary_big_endian") ? std::optional(std::endian::big) : std::nullopt;
}

inline void read_format(DataCursor& cursor) {
  const std::vector<std::string_view> formats{"ascii", "binary_little_endian", "binary_big_endian"};
  const std::string format = lower_case(cursor.word("a format"));
  if (std::ranges::find(formats, format) == formats.end()) {
    throw InputError(unknown_word("format", format, formats));
  }
}

inline Property read_property(DataCursor& cursor) {
  Property property;
  if (cursor.accept("list")) {
    property.length_type = look_up(types, cursor.word("a type"), "type");
  }
  property.type = look_up(types, cursor.word("a type"), "type");
  property.name = lower_case(cursor.word("a property's name"));
  return property;
}

/// Leaves the cursor at the first byte of the data.
inline std::vector<Element> read_header(DataCursor& cursor) {
  cursor.expect("ply");
  std::vector<Element> elements;
  while (!cursor.accept("end_header")) {
    const std::string keyword = lower_case(cursor.word("'end_header'"));
    if (keyword == "format") {
      read_format(cursor);
    } else if (keyword == "element") {
      elements.push_back({lower_case(cursor.word("an element's name")), cursor.count(), {}});
    } else if (keyword == "property" && elements.empty()) {
      throw InputError("a property comes first; expected an 'element' line before it");
    } else if (keyword == "property") {
      elements.back().properties.push_back(read_property(cursor));
    } else if (keyword != "comment" && keyword != "obj_info") {
      throw InputError(unknown_word("keyword", keyword,
                                    {"format", "comment", "element", "property", "end_header"}));
    }
    cursor.rest_of_line();
  }
  cursor.rest_of_line();
  return elements;
}

}  // namespace sinew::detail::ply
