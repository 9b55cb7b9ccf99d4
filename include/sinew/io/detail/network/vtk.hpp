#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/cell_list.hpp"
#include "sinew/io/detail/network/data_cursor.hpp"
#include "sinew/io/detail/network/data_file.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/vtk_arrays.hpp"
#include "sinew/io/detail/network/vtk_cells.hpp"
#include "sinew/io/detail/network/warnings.hpp"

namespace sinew::detail::vtk {

/// Passes over the line with the version, and the title. Returns whether the first is right.
inline bool skip_heading(DataCursor& cursor) {
  std::string_view first;
  while (first.empty() && !cursor.at_end()) {
    first = cursor.rest_of_line();
  }
  const auto sees_encoding = [&] { return cursor.sees("ASCII") || cursor.sees("BINARY"); };
  DataCursor after_title = cursor;
  after_title.rest_of_line();
  // The title is free text, so it may itself start with the name of an encoding.
  if (!after_title.sees("DATASET") || !sees_encoding()) {
    cursor = after_title;
  }
  return lower_case(first).find("vtk datafile") != std::string::npos;
}

/// Its members throw InputError without a place.
class Reader {
 public:
  Reader(DataCursor& cursor, const RadiusArrays& radii) : cursor_(cursor) { list_.radii = radii; }

  void read() {
    read_heading();
    while (!cursor_.at_end() && !cursor_.sees("POINT_DATA") && !cursor_.sees("CELL_DATA")) {
      read_geometry(lower_case(cursor_.word("a keyword")));
    }
    if (lacks_types_) {
      throw InputError("the CELLS have no types; expected CELL_TYPES after them");
    }
    if (!is_grid_) {
      // Cell data counts vertices, lines, polygons and strips in turn, whatever the file's order.
      std::ranges::stable_sort(list_.cells, {}, &CellList::Cell::kind);
    }
    while (!cursor_.at_end()) {
      read_attribute(lower_case(cursor_.word("a keyword")));
    }
  }

  CellList finish() && {
    ignored_types_.warn(list_.lost, "ignored the cells of these types");
    return std::move(list_);
  }

 private:
  /// What the arrays being read belong to. At first that is the whole dataset, with no count.
  struct Owner {
    bool is_cells = false;
    std::size_t count = 0;
  };

  void read_heading() {
    if (!skip_heading(cursor_)) {
      throw InputError("this is no legacy VTK file; expected '# vtk DataFile Version' first");
    }
    if (!cursor_.is_binary() || !cursor_.accept("BINARY")) {
      cursor_.expect("ASCII");
    }
    cursor_.expect("DATASET");
    is_grid_ = cursor_.accept("UNSTRUCTURED_GRID");
    if (!is_grid_ && !cursor_.accept("POLYDATA")) {
      throw InputError("the dataset is " + quote(cursor_.word("its kind")) +
                       "; expected POLYDATA or UNSTRUCTURED_GRID");
    }
  }

  void read_geometry(const std::string& keyword) {
    struct Section {
      std::string_view name;
      CellList::Kind kind;
    };
    static constexpr auto sections = std::to_array<Section>({
        {"vertices", CellList::Kind::points},
        {"lines", CellList::Kind::polyline},
        {"polygons", CellList::Kind::polygon},
        {"triangle_strips", CellList::Kind::strip},
    });
    if (keyword == "points") {
      read_points(cursor_, list_);
    } else if (keyword == "field") {
      read_field();
    } else if (is_grid_ && keyword == "cells") {
      read_cells(cursor_, CellList::Kind::unknown, list_);
      lacks_types_ = true;
    } else if (is_grid_ && keyword == "cell_types") {
      read_cell_types(cursor_, list_, ignored_types_);
      lacks_types_ = false;
    } else {
      read_cells(cursor_, look_up(sections, keyword, "section").kind, list_);
    }
  }

  void read_attribute(const std::string& keyword) {
    if (keyword == "point_data") {
      start_attributes({false, list_.vertices.size()});
    } else if (keyword == "cell_data") {
      start_attributes({true, list_.cells.size()});
    } else if (keyword == "field") {
      read_field();
    } else if (keyword == "scalars") {
      read_array(read_attribute_header(cursor_, keyword, owner_.count));
    } else {
      ignore(read_attribute_header(cursor_, keyword, owner_.count));
    }
  }

  void start_attributes(const Owner& owner) {
    require_count(cursor_.count(), owner.count, owner.is_cells ? "cells" : "points");
    owner_ = owner;
  }

  void read_field() {
    cursor_.word("a name");
    for (std::size_t left = cursor_.count(); left > 0; --left) {
      if (!cursor_.accept("NULL_ARRAY")) {
        Array array;
        array.name = cursor_.word("an array's name");
        array.components = cursor_.count();
        array.tuples = cursor_.count();
        array.type = cursor_.word("a data type");
        read_array(array);
      }
    }
  }

  void read_array(const Array& array) {
    const std::string kind = lower_case(array.type);
    if (array.components != 1 || array.tuples != owner_.count || array.tuples == 0 ||
        kind.ends_with("string") || kind == "bit") {
      ignore(array);
      return;
    }
    const std::optional<std::size_t> number =
        list_.radii.offer(percent_decoded(array.name), owner_.is_cells, 0);
    if (!number) {
      skip_array(cursor_, array);
      return;
    }
    const StoredType& type = open_array(cursor_, array);
    for (std::size_t k = 0; k < array.tuples; ++k) {
      list_.radii[*number].add(cursor_.number_or_nan(type), [&] { return cursor_.place() + ": "; });
    }
    close_array(cursor_, array);
  }

  void ignore(const Array& array) {
    list_.radii.pass_over(array.name);
    skip_array(cursor_, array);
  }

  DataCursor& cursor_;
  CellList list_;
  Owner owner_;
  NameList ignored_types_;
  bool is_grid_ = false;
  bool lacks_types_ = false;
};

/// Binary VTK is big-endian on every machine.
inline std::optional<std::endian> byte_order(std::string_view bytes) {
  DataCursor heading(bytes, std::nullopt);
  skip_heading(heading);
  return heading.sees("BINARY") ? std::optional(std::endian::big) : std::nullopt;
}

}  // namespace sinew::detail::vtk
