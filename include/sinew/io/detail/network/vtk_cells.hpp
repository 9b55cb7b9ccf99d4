#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/io/detail/network/cell_list.hpp"
#include "sinew/io/detail/network/data_cursor.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/network/vtk_arrays.hpp"
#include "sinew/io/detail/network/warnings.hpp"

// The functions here read what follows a keyword, and throw InputError without a place.
namespace sinew::detail::vtk {

inline void read_points(DataCursor& cursor, CellList& list) {
  const std::size_t count = cursor.count();
  const Array array{"points", cursor.word("a data type"), 3, count};
  const StoredType& type = open_array(cursor, array);
  for (std::size_t k = 0; k < count; ++k) {
    for (double& coordinate : list.vertices.emplace_back().position) {
      coordinate = checked_coordinate(cursor.number(type));
    }
  }
  close_array(cursor, array);
}

inline void read_corners(DataCursor& cursor, const StoredType& type, std::size_t count,
                         CellList& list) {
  for (std::size_t k = 0; k < count; ++k) {
    list.corners.push_back(checked_vertex(cursor.number(type), list.vertices.size()));
  }
}

/// Before version 5, each cell is its number of corners and then the corners: `size` in all.
inline void read_counted_cells(DataCursor& cursor, CellList::Kind kind, std::size_t count,
                               std::size_t size, CellList& list) {
  const StoredType& type = open_array(cursor, {"cells", "int", 1, size});
  std::size_t used = 0;
  for (std::size_t k = 0; k < count && used <= size; ++k) {
    const std::size_t corners = checked_count(cursor.number(type));
    used += 1 + corners;
    if (used <= size) {
      list.cells.push_back({kind, list.corners.size(), list.corners.size() + corners});
      read_corners(cursor, type, corners, list);
    }
  }
  if (used != size) {
    throw InputError("the cells hold " + std::string(used < size ? "fewer" : "more") +
                     " numbers than their heading says; expected " + std::to_string(size));
  }
}

/// From version 5, there are `count` offsets, one more than cells, into `size` corners.
inline void read_offset_cells(DataCursor& cursor, CellList::Kind kind, std::size_t count,
                              std::size_t size, CellList& list) {
  const Array offsets{"offsets", cursor.word("a data type"), 1, count};
  const StoredType& offset_type = open_array(cursor, offsets);
  const std::size_t base = list.corners.size();
  std::size_t previous = 0;
  for (std::size_t k = 0; k < count; ++k) {
    const std::size_t offset = checked_count(cursor.number(offset_type));
    if (offset < previous || (k == 0 && offset != 0) || (k + 1 == count && offset != size)) {
      throw InputError("an offset is " + std::to_string(offset) +
                       "; expected offsets that rise from 0 to " + std::to_string(size));
    }
    if (k > 0) {
      list.cells.push_back({kind, base + previous, base + offset});
    }
    previous = offset;
  }
  close_array(cursor, offsets);

  cursor.expect("CONNECTIVITY");
  const Array corners{"connectivity", cursor.word("a data type"), 1, size};
  read_corners(cursor, open_array(cursor, corners), size, list);
  close_array(cursor, corners);
}

inline void read_cells(DataCursor& cursor, CellList::Kind kind, CellList& list) {
  const std::size_t count = cursor.count();
  const std::size_t size = cursor.count();
  if (cursor.accept("OFFSETS")) {
    read_offset_cells(cursor, kind, count, size, list);
  } else {
    read_counted_cells(cursor, kind, count, size, list);
  }
}

inline CellList::Kind cell_kind(std::size_t type, NameList& unknown_types) {
  switch (type) {
    case 1:  // vertex
    case 2:  // poly-vertex
      return CellList::Kind::points;
    case 3:  // line
    case 4:  // poly-line
      return CellList::Kind::polyline;
    case 5:  // triangle
    case 7:  // polygon
    case 9:  // quad
      return CellList::Kind::polygon;
    case 6:  // triangle strip
    case 8:  // pixel, whose corners are in the order of a strip
      return CellList::Kind::strip;
    case 10:  // tetrahedron
    case 12:  // hexahedron
    case 13:  // wedge
    case 14:  // pyramid
      return CellList::Kind::solid;
    case 11:
      return CellList::Kind::voxel;
    default:
      unknown_types.add(std::to_string(type));
      return CellList::Kind::unknown;
  }
}

inline void require_count(std::size_t count, std::size_t expected, const std::string& noun) {
  if (count != expected) {
    throw InputError("the count is " + std::to_string(count) + "; expected " +
                     std::to_string(expected) + ", the number of " + noun);
  }
}

inline void read_cell_types(DataCursor& cursor, CellList& list, NameList& unknown_types) {
  require_count(cursor.count(), list.cells.size(), "cells");
  const StoredType& type = open_array(cursor, {"types", "int", 1, list.cells.size()});
  for (CellList::Cell& cell : list.cells) {
    cell.kind = cell_kind(checked_count(cursor.number(type)), unknown_types);
  }
}

}  // namespace sinew::detail::vtk
