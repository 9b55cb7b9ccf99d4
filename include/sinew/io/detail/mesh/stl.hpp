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
#include "sinew/geometry/detail/sides.hpp"
#include "sinew/io/detail/network/data_cursor.hpp"
#include "sinew/io/detail/network/data_file.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/polygon_file.hpp"

namespace sinew::detail::stl {

inline constexpr StoredType byte{"uchar", 1, StoredType::Kind::natural};
inline constexpr StoredType natural{"uint", 4, StoredType::Kind::natural};
inline constexpr StoredType real{"float", 4, StoredType::Kind::real};
inline constexpr std::size_t title_size = 80;
inline constexpr std::size_t facet_size = 50;

/// The stored normals are not used: the order of the corners says which side is out. Its members
/// throw InputError without a place.
class Reader {
 public:
  explicit Reader(DataCursor& cursor) : cursor_(cursor) {}

  void read() {
    if (cursor_.is_binary()) {
      read_binary();
      return;
    }
    while (!cursor_.at_end()) {
      read_solid();
    }
  }

  /// Equal corners become one vertex, in the order of their first use.
  PolygonFile finish() && {
    DisjointSets places = equal_points(corners_);
    PolygonMesh mesh;
    std::vector<std::uint32_t> numbers(corners_.size());
    for (std::size_t k = 0; k < corners_.size(); ++k) {
      if (places.find(k) == k) {
        numbers[k] = static_cast<std::uint32_t>(mesh.vertices.size());
        mesh.vertices.push_back(corners_[k]);
      }
      numbers[k] = numbers[places.find(k)];
      if (k % 3 == 2) {
        mesh.faces.push_back({numbers[k - 2], numbers[k - 1], numbers[k]});
      }
    }
    return {std::move(mesh), std::move(warnings_)};
  }

 private:
  void read_corner() {
    for (double& coordinate : corners_.emplace_back()) {
      coordinate = checked_coordinate(cursor_.number(real));
    }
  }

  void read_binary() {
    cursor_.skip(byte, title_size);
    std::size_t count = checked_count(cursor_.number(natural));
    cursor_.require_room(count, facet_size);
    // A program that appends facets may leave the count stale, and an editor may add a line end.
    const std::size_t held = cursor_.bytes_left() / facet_size;
    if (held > count && cursor_.bytes_left() % facet_size <= 2) {
      warnings_.push_back("the header counts " + count_of(count, "facet") + "; read all " +
                          std::to_string(held) + " that the file holds");
      count = held;
    }
    warn_count(warnings_, "ignored", cursor_.bytes_left() - count * facet_size, "byte",
               "after the last facet");
    for (std::size_t k = 0; k < count; ++k) {
      cursor_.skip(real, 3);
      read_corner();
      read_corner();
      read_corner();
      cursor_.skip(byte, 2);
    }
  }

  void read_solid() {
    cursor_.expect("solid");
    cursor_.rest_of_line();
    while (!cursor_.accept("endsolid")) {
      read_facet();
    }
    cursor_.rest_of_line();
  }

  void read_facet() {
    cursor_.expect("facet");
    if (cursor_.accept("normal") && !cursor_.sees("outer")) {
      cursor_.skip(real, 3);
    }
    cursor_.expect("outer");
    cursor_.expect("loop");
    for (int k = 0; k < 3; ++k) {
      cursor_.expect("vertex");
      read_corner();
    }
    cursor_.expect("endloop");
    cursor_.expect("endfacet");
  }

  DataCursor& cursor_;
  std::vector<Vector3> corners_;
  Warnings warnings_;
};

inline bool has_binary_size(std::string_view bytes) {
  if (bytes.size() < title_size + natural.size) {
    return false;
  }
  const std::size_t count =
      checked_count(DataCursor(bytes.substr(title_size), std::endian::little).number(natural));
  return bytes.size() == title_size + natural.size + count * facet_size;
}

/// A binary file may start with "solid" too. It is known by its length; or, if it is cut short or
/// padded, by holding zeros without the word "facet", which text in UTF-16 has between its zeros.
inline bool is_binary(std::string_view bytes) {
  if (bytes.size() < title_size + natural.size || has_binary_size(bytes)) {
    return has_binary_size(bytes);
  }
  std::string start = lower_case(bytes.substr(0, 4096));
  const bool has_zeros = std::erase(start, '\0') > 0;
  return has_zeros && start.find("endfacet") == std::string::npos;
}

inline PolygonFile parse(std::string_view bytes, const std::string& name) {
  return parse_data_file<Reader>(
      bytes, is_binary(bytes) ? std::optional(std::endian::little) : std::nullopt, name);
}

}  // namespace sinew::detail::stl
