#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/interop/detail/vtk/array_data.hpp"
#include "sinew/interop/detail/xml.hpp"

namespace sinew::detail::vtk {

inline constexpr auto xml_types = [] {
  using enum StoredType::Kind;
  return std::to_array<StoredType>({
      {"float32", 4, real},
      {"float64", 8, real},
      {"int8", 1, integer},
      {"uint8", 1, natural},
      {"int16", 2, integer},
      {"uint16", 2, natural},
      {"int32", 4, integer},
      {"uint32", 4, natural},
      {"int64", 8, integer},
      {"uint64", 8, natural},
  });
}();

struct XmlArray {
  std::string section;  ///< The element that holds it, such as Points or CellData.
  std::string name;
  std::string type;
  std::string format;
  std::size_t components = 1;
  std::size_t offset = 0;  ///< In the appended data.
  std::size_t line = 0;
  std::string text{};
};

struct XmlPiece {
  std::size_t points = 0;
  std::map<std::string, std::size_t> cells{};  ///< How many each section has.
  std::vector<XmlArray> arrays{};
};

/// The arrays of a .vtp or .vtu file, not yet decoded. The bytes must outlive it.
struct Document {
  /// In the order in which cell data counts their cells.
  static constexpr std::array<std::string_view, 5> cell_sections = {"Verts", "Lines", "Polys",
                                                                    "Strips", "Cells"};

  std::vector<XmlPiece> pieces;
  BinaryForm form;
  std::string_view appended;
  bool is_appended_raw = false;

  /// Raw appended data is no XML, so the parser stops before it.
  Document(std::string_view bytes, const std::string& name) {
    XmlParser parser(
        name, [&](const Tag& tag) { read(tag); },
        [&](std::string_view text, int depth) {
          if (is_in_array_ && depth == array_depth) {
            pieces.back().arrays.back().text += text;
          }
        });
    const std::size_t tag_end = bytes.find('>', bytes.find("<AppendedData"));
    parser.feed_all(bytes.substr(0, tag_end));
    if (tag_end != std::string_view::npos) {
      parser.feed_all("/></VTKFile>");
      appended = bytes.substr(std::min(bytes.find('_', tag_end), bytes.size() - 1) + 1);
    }
    parser.feed({});
  }

 private:
  static constexpr int array_depth = 4;

  void read(const Tag& tag) {
    const std::string name(tag.local_name());
    if (tag.depth() == 0) {
      read_root(tag);
    } else if (name == "AppendedData") {
      is_appended_raw = tag.get("encoding") == "raw";
    } else if (tag.depth() == 2) {
      is_in_piece_ = name == "Piece";
      if (is_in_piece_) {
        read_piece(tag);
      }
    } else if (tag.depth() == 3) {
      section_ = name;
    }
    if (tag.depth() <= array_depth) {
      is_in_array_ = is_in_piece_ && tag.depth() == array_depth && name.ends_with("Array");
    }
    if (is_in_array_ && tag.depth() == array_depth) {
      pieces.back().arrays.push_back(
          {section_, std::string(tag.find("Name").value_or("")), std::string(tag.get("type")),
           lower_case(tag.find("format").value_or("ascii")), count_in(tag, "NumberOfComponents", 1),
           count_in(tag, "offset", 0), tag.line()});
    }
  }

  static std::size_t count_in(const Tag& tag, const std::string& attribute, std::size_t otherwise) {
    const std::string_view word = tag.find(attribute).value_or("");
    return word.empty() ? otherwise : checked_count(parse_number(word));
  }

  void read_root(const Tag& tag) {
    if (tag.local_name() != "VTKFile") {
      throw InputError("the root is " + quote(tag.local_name()) + "; expected <VTKFile>");
    }
    if (tag.get("type") != "PolyData" && tag.get("type") != "UnstructuredGrid") {
      throw InputError("the dataset is " + quote(tag.get("type")) +
                       "; expected PolyData or UnstructuredGrid, in one file");
    }
    form.header = look_up(xml_types, tag.find("header_type").value_or("UInt32"), "header type");
    form.order = tag.find("byte_order") == "BigEndian" ? std::endian::big : std::endian::little;
    form.compressor = tag.find("compressor").value_or("");
  }

  void read_piece(const Tag& tag) {
    XmlPiece& piece = pieces.emplace_back();
    piece.points = checked_count(parse_number(tag.get("NumberOfPoints")));
    for (const std::string_view section : cell_sections) {
      piece.cells[std::string(section)] = count_in(tag, "NumberOf" + std::string(section), 0);
    }
  }

  std::string section_;
  bool is_in_piece_ = false;
  bool is_in_array_ = false;
};

}  // namespace sinew::detail::vtk
