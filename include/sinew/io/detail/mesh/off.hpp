#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/data_cursor.hpp"
#include "sinew/io/detail/network/data_file.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/tokens.hpp"
#include "sinew/mesh/polygon_mesh.hpp"

namespace sinew::detail::off {

/// Reads Geomview's format. Its members throw InputError without a place.
class Reader {
 public:
  explicit Reader(DataCursor& cursor) : cursor_(cursor) {}

  void read() {
    read_keyword();
    const std::size_t vertices = checked_count(first_of_row(integer));
    const std::size_t faces = checked_count(cursor_.number(integer));
    end_row(1);
    cursor_.require_room(vertices, 3 * cursor_.least_size(real));
    cursor_.require_room(faces, 4 * cursor_.least_size(integer));
    for (std::size_t k = 0; k < vertices; ++k) {
      read_vertex();
    }
    for (std::size_t k = 0; k < faces; ++k) {
      read_face();
    }
    skip_comments();
    if (!cursor_.at_end()) {
      throw InputError("found " + quote(cursor_.word("more")) +
                       " after the last face that the header counts; expected the end of the file");
    }
  }

  PolygonMesh finish() && { return std::move(mesh_); }

 private:
  static constexpr StoredType integer{"int", 4, StoredType::Kind::integer};
  static constexpr StoredType real{"float", 4, StoredType::Kind::real};

  void skip_comments() {
    while (!cursor_.is_binary() && !cursor_.at_end() &&
           DataCursor(cursor_).word("more").starts_with('#')) {
      cursor_.word("a comment");
      cursor_.rest_of_line();
    }
  }

  /// The keyword is optional. Its prefixes announce texture coordinates, colours and normals.
  void read_keyword() {
    skip_comments();
    if (starts_as_number(DataCursor(cursor_).word("'OFF'"))) {
      return;
    }
    const std::string word = cursor_.letters("'OFF'");
    std::string rest = lower_case(word);
    for (const auto& [prefix, numbers] : {std::pair("st", 2U), {"c", 4U}, {"n", 3U}}) {
      if (const std::size_t place = rest.find(prefix); place < rest.rfind("off")) {
        rest.erase(place, std::string_view(prefix).size());
        extras_ += numbers;
      }
    }
    if (rest != "off") {
      throw InputError("the file starts with " + quote(word) + "; expected OFF, COFF or NOFF");
    }
    if (cursor_.is_binary()) {
      cursor_.rest_of_line();
    }
  }

  double first_of_row(const StoredType& type) {
    skip_comments();
    return cursor_.number(type);
  }

  double next_in_row(const StoredType& type) {
    is_wrapped_ = is_wrapped_ || (!cursor_.is_binary() && cursor_.at_line_end());
    return cursor_.number(type);
  }

  /// A row may go on over several lines, but must then end with one: a short line would otherwise
  /// shift every later number into the wrong column.
  void end_row(std::size_t binary_numbers) {
    if (cursor_.is_binary()) {
      cursor_.skip(real, binary_numbers);
    } else if (!without_comment(cursor_.rest_of_line()).empty() && is_wrapped_) {
      throw InputError(
          "the line before has too few numbers; expected x, y and z, or a face's corners");
    }
    is_wrapped_ = false;
  }

  void read_vertex() {
    const double x = checked_coordinate(first_of_row(real));
    const double y = checked_coordinate(next_in_row(real));
    const double z = checked_coordinate(next_in_row(real));
    mesh_.vertices.emplace_back(x, y, z);
    end_row(extras_);
  }

  void read_face() {
    const std::size_t size = checked_count(first_of_row(integer));
    if (size < 3) {
      throw InputError("a face has " + std::to_string(size) + " corners; expected at least 3");
    }
    cursor_.require_room(size, cursor_.least_size(integer));
    for (std::uint32_t& corner : mesh_.faces.emplace_back(size)) {
      corner =
          static_cast<std::uint32_t>(checked_vertex(next_in_row(integer), mesh_.vertices.size()));
    }
    end_row(cursor_.is_binary() ? checked_count(cursor_.number(integer)) : 0);
  }

  DataCursor& cursor_;
  PolygonMesh mesh_;
  std::size_t extras_ = 0;  ///< How many numbers follow a vertex's coordinates.
  bool is_wrapped_ = false;
};

inline PolygonMesh parse(std::string_view bytes, const std::string& name) {
  const std::string first_line =
      lower_case(bytes.substr(0, std::min<std::size_t>(bytes.find('\n'), 80)));
  const bool is_binary = without_blanks(first_line).ends_with("off binary");
  return parse_data_file<Reader>(bytes, is_binary ? std::optional(std::endian::big) : std::nullopt,
                                 name);
}

}  // namespace sinew::detail::off
