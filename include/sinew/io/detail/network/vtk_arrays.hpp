#pragma once

#include <array>
#include <cstddef>
#include <string>
#include <string_view>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/data_cursor.hpp"
#include "sinew/io/detail/spelling.hpp"

// The functions here throw InputError without a place.
namespace sinew::detail::vtk {

/// VTK writes its ids in 4 bytes, and a long as the writer's machine has it: 8 outside Windows.
inline constexpr auto types = [] {
  using enum StoredType::Kind;
  return std::to_array<StoredType>({
      {"float", 4, real},
      {"double", 8, real},
      {"char", 1, integer},
      {"signed_char", 1, integer},
      {"unsigned_char", 1, natural},
      {"short", 2, integer},
      {"unsigned_short", 2, natural},
      {"int", 4, integer},
      {"unsigned_int", 4, natural},
      {"long", 8, integer},
      {"unsigned_long", 8, natural},
      {"vtkidtype", 4, integer},
      {"vtktypeint8", 1, integer},
      {"vtktypeuint8", 1, natural},
      {"vtktypeint16", 2, integer},
      {"vtktypeuint16", 2, natural},
      {"vtktypeint32", 4, integer},
      {"vtktypeuint32", 4, natural},
      {"vtktypeint64", 8, integer},
      {"vtktypeuint64", 8, natural},
  });
}();

inline const StoredType& stored_type(std::string_view name) {
  return look_up(types, name, "data type");
}

/// What the line before an array's values says of them.
struct Array {
  std::string name;
  std::string type;
  std::size_t components = 1;
  std::size_t tuples = 0;
};

/// Moves to the first value, if the file can hold them all. Binary values start on the next line.
inline const StoredType& open_array(DataCursor& cursor, const Array& array) {
  const StoredType& type = stored_type(array.type);
  if (cursor.is_binary()) {
    cursor.rest_of_line();
  }
  cursor.require_room(array.tuples, array.components * cursor.least_size(type));
  return type;
}

/// Passes over the METADATA block that may follow the values. A blank line ends it.
inline void close_array(DataCursor& cursor, const Array& array) {
  if (!cursor.accept("METADATA")) {
    return;
  }
  if (cursor.accept("COMPONENT_NAMES")) {
    cursor.require_room(array.components, 1);
    for (std::size_t k = 0; k <= array.components; ++k) {
      cursor.rest_of_line();
    }
  }
  if (cursor.accept("INFORMATION") && cursor.count() > 0) {
    while (!cursor.at_line_end() || cursor.sees("NAME") || cursor.sees("DATA")) {
      cursor.word("a key");
      cursor.rest_of_line();
    }
  }
}

/// The two high bits of a binary string's length tell whether the length has 8, 4, 2 or 1 bytes.
inline void skip_binary_string(DataCursor& cursor) {
  const StoredType& byte = stored_type("unsigned_char");
  const auto first = static_cast<std::size_t>(cursor.number(byte));
  std::size_t length = first & 0x3FU;
  for (std::size_t k = 1; k < (8U >> (first >> 6U)); ++k) {
    length = (length << 8U) | static_cast<std::size_t>(cursor.number(byte));
  }
  cursor.skip(byte, length);
}

inline void skip_strings(DataCursor& cursor, const Array& array) {
  cursor.rest_of_line();
  cursor.require_room(array.tuples, array.components);
  for (std::size_t k = 0; k < array.tuples * array.components; ++k) {
    if (cursor.is_binary()) {
      skip_binary_string(cursor);
    } else {
      cursor.rest_of_line();
    }
  }
}

inline void skip_bits(DataCursor& cursor, const Array& array) {
  cursor.require_room(array.tuples / 8, array.components);
  const std::size_t bits = array.tuples * array.components;
  const Array bytes{array.name, "char", 1, cursor.is_binary() ? (bits + 7) / 8 : bits};
  cursor.skip(open_array(cursor, bytes), bytes.tuples);
}

inline void skip_array(DataCursor& cursor, const Array& array) {
  const std::string type = lower_case(array.type);
  if (type == "string" || type == "utf8_string") {
    skip_strings(cursor, array);
  } else if (type == "bit") {
    skip_bits(cursor, array);
  } else {
    cursor.skip(open_array(cursor, array), array.tuples * array.components);
  }
  close_array(cursor, array);
}

/// The header of an attribute of points or cells, other than a FIELD, after its `keyword`.
inline Array read_attribute_header(DataCursor& cursor, const std::string& keyword,
                                   std::size_t tuples) {
  struct Attribute {
    std::string_view name;
    std::size_t components;
  };
  static constexpr auto attributes = std::to_array<Attribute>({
      {"scalars", 1},
      {"color_scalars", 0},
      {"lookup_table", 4},
      {"vectors", 3},
      {"normals", 3},
      {"texture_coordinates", 0},
      {"tensors", 9},
      {"tensors6", 6},
      {"global_ids", 1},
      {"pedigree_ids", 1},
      {"edge_flags", 1},
  });
  const std::size_t components = look_up(attributes, keyword, "attribute").components;
  Array array{cursor.word("a name"), "unsigned_char", components, tuples};
  if (components == 0) {
    array.components = cursor.count();
  }
  if (keyword == "lookup_table") {
    array.tuples = cursor.count();
  } else if (keyword != "color_scalars") {
    array.type = cursor.word("a data type");
  }
  if (keyword == "scalars" && !cursor.at_line_end() && !cursor.sees("LOOKUP_TABLE")) {
    array.components = cursor.count();
  }
  if (keyword == "scalars" && cursor.accept("LOOKUP_TABLE")) {
    cursor.word("a table's name");
  }
  return array;
}

}  // namespace sinew::detail::vtk
