#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/cell_list.hpp"
#include "sinew/io/detail/network/data_cursor.hpp"
#include "sinew/io/detail/network/data_file.hpp"
#include "sinew/io/detail/network/ply_header.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/warnings.hpp"

namespace sinew::detail::ply {

/// Marks the property of that name and form, and returns whether there is one.
inline bool claim(Element& element, std::string_view name, bool is_list, Property::Use use) {
  for (Property& property : element.properties) {
    if (property.name == name && property.length_type.has_value() == is_list) {
      property.use = use;
      return true;
    }
  }
  return false;
}

inline void claim_coordinates(Element& element) {
  for (const std::string_view axis : {"x", "y", "z"}) {
    if (!claim(element, axis, false, Property::Use::coordinate)) {
      throw InputError("the vertices have no property " + quote(axis) + "; expected x, y and z");
    }
  }
}

inline void claim_corners(Element& element) {
  constexpr Property::Use corners = Property::Use::corners;
  for (const std::string_view list : {"vertex_indices", "vertex_index", "vertices"}) {
    if (claim(element, list, true, corners)) {
      return;
    }
  }
  if (element.name != "edge" || !claim(element, "vertex1", false, corners) ||
      !claim(element, "vertex2", false, corners)) {
    throw InputError("the element " + quote(element.name) +
                     " names no vertices; expected the list vertex_indices, or for an edge "
                     "vertex1 and vertex2");
  }
}

/// Its members throw InputError without a place.
class Reader {
 public:
  Reader(DataCursor& cursor, const RadiusArrays& radii) : cursor_(cursor) { list_.radii = radii; }

  void read() {
    std::vector<Element> elements = read_header(cursor_);
    std::erase_if(elements, [](const Element& element) { return element.count == 0; });
    for (Element& element : elements) {
      choose_uses(element);
    }
    for (Element& element : elements) {
      if (element.name == "vertex" || has_cells(element)) {
        offer_radii(element);
      }
      read_rows(element);
    }
    has_tail_ = !cursor_.at_end();
  }

  CellList finish() && {
    ignored_elements_.warn(list_.unused, "ignored these elements");
    if (has_tail_) {
      list_.lost.emplace_back("ignored the data after the last element that the header counts");
    }
    return std::move(list_);
  }

 private:
  static bool has_cells(const Element& element) {
    return element.name == "edge" || element.name == "face" || element.name == "tristrips";
  }

  void choose_uses(Element& element) {
    if (element.name == "vertex") {
      claim_coordinates(element);
      vertex_count_ += element.count;
    } else if (has_cells(element)) {
      claim_corners(element);
    } else {
      ignored_elements_.add(element.name);
    }
  }

  void offer_radii(Element& element) {
    const bool has_colour = claim(element, "g", false, Property::Use::none);
    for (Property& property : element.properties) {
      if (property.use != Property::Use::none) {
        continue;
      }
      if (property.length_type || (has_colour && property.name == "r") ||
          element.name == "tristrips") {
        list_.radii.pass_over(property.name);
      } else {
        property.array =
            list_.radii.offer(property.name, has_cells(element),
                              has_cells(element) ? list_.cells.size() : list_.vertices.size());
      }
    }
  }

  void read_rows(const Element& element) {
    std::size_t row_size = 0;
    for (const Property& property : element.properties) {
      row_size += cursor_.least_size(property.length_type.value_or(property.type));
    }
    cursor_.require_room(element.count, row_size);
    for (std::size_t k = 0; row_size > 0 && k < element.count; ++k) {
      try {
        read_row(element);
      } catch (const InputError& error) {
        throw InputError("in " + element.name + " " + std::to_string(k) + ", " + error.what());
      }
    }
  }

  void read_row(const Element& element) {
    row_ = {};
    starts_row_ = true;
    begin_ = list_.corners.size();
    for (const Property& property : element.properties) {
      std::size_t length = 1;
      if (property.length_type) {
        stay_on_line();
        length = checked_count(cursor_.number(*property.length_type));
        cursor_.require_room(length, cursor_.least_size(property.type));
      }
      for (std::size_t k = 0; k < length; ++k) {
        read_value(element, property);
      }
    }
    if (!cursor_.is_binary() && !cursor_.at_line_end()) {
      throw InputError("the line has too many numbers; expected those that the header lists");
    }
    if (element.name == "vertex") {
      list_.vertices.push_back(row_);
    } else if (has_cells(element)) {
      end_cell(element);
    }
  }

  void end_cell(const Element& element) {
    const auto kind = element.name == "face" ? CellList::Kind::polygon : CellList::Kind::strip;
    list_.cells.push_back(
        {element.name == "edge" ? CellList::Kind::polyline : kind, begin_, list_.corners.size()});
    begin_ = list_.corners.size();
  }

  /// A short line would otherwise shift every later number into the wrong column.
  void stay_on_line() {
    if (!std::exchange(starts_row_, false) && !cursor_.is_binary() && cursor_.at_line_end()) {
      throw InputError("the line has too few numbers; expected those that the header lists");
    }
  }

  void read_value(const Element& element, const Property& property) {
    stay_on_line();
    if (property.array) {
      RadiusArrays::Array& array = list_.radii[*property.array];
      array.add(cursor_.number_or_nan(property.type), [&] {
        return cursor_.place() + ": in " + element.name + " " + std::to_string(array.radii.size()) +
               ", ";
      });
      return;
    }
    if (property.use == Property::Use::none) {
      cursor_.skip(property.type, 1);
      return;
    }
    const double value = cursor_.number(property.type);
    if (property.use == Property::Use::coordinate) {
      row_.position[property.name[0] - 'x'] = checked_coordinate(value);
    } else if (value == -1 && element.name == "tristrips") {
      end_cell(element);
    } else {
      list_.corners.push_back(checked_vertex(value, vertex_count_));
    }
  }

  DataCursor& cursor_;
  CellList list_;
  CellList::Vertex row_;
  NameList ignored_elements_;
  std::size_t begin_ = 0;  ///< Of the cell being read, in the corners.
  std::size_t vertex_count_ = 0;
  bool starts_row_ = true;
  bool has_tail_ = false;
};

}  // namespace sinew::detail::ply
