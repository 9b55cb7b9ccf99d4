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
#include "sinew/io/network_file.hpp"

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
  explicit Reader(DataCursor& cursor) : cursor_(cursor) {}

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

  NetworkFile finish() && {
    for (std::size_t k = 0; k < point_radii_.values.size(); ++k) {
      list_.vertices[k].radius = point_radii_.values[k];
    }
    for (std::size_t k = 0; k < cell_radii_.values.size(); ++k) {
      list_.cells[k].radius = cell_radii_.values[k];
    }
    Warnings warnings;
    ignored_types_.warn(warnings, "ignored the cells of these types");
    ignored_arrays_.warn(warnings, "ignored these arrays");
    return CellExpander(list_).finish(std::move(warnings));
  }

 private:
  /// The best array so far for the radii of the points, or of the cells.
  struct Radii {
    std::size_t count = 0;
    std::string name;
    std::vector<double> values;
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
      start_attributes(point_radii_, list_.vertices.size(), "points");
    } else if (keyword == "cell_data") {
      start_attributes(cell_radii_, list_.cells.size(), "cells");
    } else if (keyword == "field") {
      read_field();
    } else if (keyword == "scalars") {
      read_array(read_attribute_header(cursor_, keyword, owner_->count));
    } else {
      ignore(read_attribute_header(cursor_, keyword, owner_->count));
    }
  }

  void start_attributes(Radii& owner, std::size_t count, const std::string& noun) {
    require_count(cursor_.count(), count, noun);
    owner.count = count;
    owner_ = &owner;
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
    if (owner_ == nullptr || array.components != 1 || array.tuples != owner_->count ||
        radius_rank(array.name) <= radius_rank(owner_->name)) {
      ignore(array);
      return;
    }
    if (!owner_->name.empty()) {
      ignored_arrays_.add(owner_->name);
    }
    const StoredType& type = open_array(cursor_, array);
    const double factor = radius_factor(array.name);
    owner_->name = array.name;
    owner_->values.resize(array.tuples);
    for (double& radius : owner_->values) {
      radius = factor * checked_radius(cursor_.number(type));
    }
    close_array(cursor_, array);
  }

  void ignore(const Array& array) {
    ignored_arrays_.add(array.name);
    skip_array(cursor_, array);
  }

  DataCursor& cursor_;
  CellList list_;
  Radii point_radii_;
  Radii cell_radii_;
  Radii* owner_ = nullptr;  ///< What the arrays being read belong to; none for the whole dataset.
  NameList ignored_arrays_;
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

inline NetworkFile parse(std::string_view bytes, const std::string& name) {
  return parse_data_file<Reader>(bytes, byte_order(bytes), name);
}

}  // namespace sinew::detail::vtk
