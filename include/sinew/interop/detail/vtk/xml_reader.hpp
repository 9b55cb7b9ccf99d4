#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/interop/detail/vtk/document.hpp"
#include "sinew/io/detail/network/vtk_cells.hpp"

namespace sinew::detail::vtk {

/// Decodes the arrays that a skeleton or a mesh needs, and joins the pieces of a file.
class XmlReader {
 public:
  XmlReader(std::string_view bytes, const std::string& name, const RadiusArrays& radii)
      : name_(name), document_(bytes, name) {
    list_.radii = radii;
  }

  CellList finish() && {
    for (const XmlPiece& piece : document_.pieces) {
      const std::size_t first_point = list_.vertices.size();
      const std::size_t first_cell = list_.cells.size();
      read_points(piece);
      for (std::size_t k = 0; k < Document::cell_sections.size(); ++k) {
        read_section(piece, std::string(Document::cell_sections.at(k)), kinds.at(k), first_point);
      }
      for (const XmlArray& array : piece.arrays) {
        if (array.section == "PointData") {
          offer(array, first_point, piece.points);
        } else if (array.section == "CellData") {
          offer(array, first_cell, list_.cells.size() - first_cell);
        }
      }
    }
    ignored_types_.warn(list_.lost, "ignored the cells of these types");
    return std::move(list_);
  }

 private:
  using Kind = CellList::Kind;

  static constexpr std::array kinds = {Kind::points, Kind::polyline, Kind::polygon, Kind::strip,
                                       Kind::unknown};

  [[nodiscard]] static std::string place_of(const XmlArray& array) {
    return ":" + std::to_string(array.line) + ": in the array " + quote(array.name) + " of " +
           array.section + ", ";
  }

  /// Gives `take` each of so many values, and its position.
  void read(const XmlArray& array, std::size_t count,
            const std::function<void(std::size_t, double)>& take) {
    try {
      const StoredType& type = look_up(xml_types, array.type, "data type");
      const bool is_text = array.format == "ascii";
      const std::string bytes = is_text ? "" : document_.form.unpack(stream_of(array));
      DataCursor cursor(is_text ? array.text : bytes,
                        is_text ? std::nullopt : std::optional(document_.form.order));
      cursor.require_room(count, cursor.least_size(type));
      for (std::size_t k = 0; k < count; ++k) {
        take(k, cursor.number_or_nan(type));
      }
      if (is_text ? !cursor.at_end() : cursor.bytes_left() > 0) {
        throw InputError("there are too many values; expected " + std::to_string(count));
      }
    } catch (const InputError& error) {
      throw InputError(name_ + place_of(array) + error.what());
    }
  }

  [[nodiscard]] ByteStream stream_of(const XmlArray& array) const {
    if (array.format == "binary") {
      return {array.text, true};
    }
    if (array.format != "appended") {
      throw InputError(unknown_word("format", array.format, {"ascii", "binary", "appended"}));
    }
    return {document_.appended.substr(std::min(array.offset, document_.appended.size())),
            !document_.is_appended_raw};
  }

  /// With no name, the first of its section.
  [[nodiscard]] const XmlArray& find(const XmlPiece& piece, const std::string& section,
                                     const std::string& name) const {
    for (const XmlArray& array : piece.arrays) {
      if (array.section == section && (name.empty() || lower_case(array.name) == name)) {
        return array;
      }
    }
    throw InputError(name_ + ": <" + section + "> is incomplete; expected a DataArray " + name);
  }

  void read_points(const XmlPiece& piece) {
    if (piece.points > 0) {
      read(find(piece, "Points", ""), 3 * piece.points, [&](std::size_t k, double value) {
        list_.vertices.resize(list_.vertices.size() + (k % 3 == 0 ? 1 : 0));
        list_.vertices.back().position[static_cast<Eigen::Index>(k % 3)] =
            checked_coordinate(value);
      });
    }
  }

  /// An offset is where a cell's corners end.
  void read_section(const XmlPiece& piece, const std::string& section, Kind kind,
                    std::size_t first_point) {
    const std::size_t count = piece.cells.at(section);
    if (count == 0) {
      return;
    }
    const std::size_t base = list_.corners.size();
    const std::size_t first_cell = list_.cells.size();
    std::size_t size = 0;
    read(find(piece, section, "offsets"), count, [&](std::size_t /*k*/, double value) {
      const std::size_t begin = std::exchange(size, checked_count(value));
      if (size < begin) {
        throw InputError("an offset is " + std::to_string(size) + "; expected offsets that rise");
      }
      list_.cells.push_back({kind, base + begin, base + size});
    });
    read(find(piece, section, "connectivity"), size, [&](std::size_t /*k*/, double value) {
      list_.corners.push_back(first_point + checked_vertex(value, piece.points));
    });
    if (kind == Kind::unknown) {
      read(find(piece, section, "types"), count, [&](std::size_t k, double value) {
        list_.cells[first_cell + k].kind = cell_kind(checked_count(value), ignored_types_);
      });
    }
  }

  void offer(const XmlArray& array, std::size_t first, std::size_t count) {
    if (array.components != 1 || array.type == "String" || array.type == "Bit") {
      list_.radii.pass_over(array.name);
    } else if (const auto number =
                   list_.radii.offer(array.name, array.section == "CellData", first)) {
      read(array, count, [&](std::size_t /*k*/, double value) {
        list_.radii[*number].add(value, [&] { return place_of(array); });
      });
    }
  }

  std::string name_;
  Document document_;
  CellList list_;
  NameList ignored_types_;
};

}  // namespace sinew::detail::vtk
