#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/io/detail/mesh/stl.hpp"
#include "sinew/io/detail/network/values.hpp"
#include "sinew/io/detail/tokens.hpp"

// The formats that are read, and how to tell them by name and by content.

namespace sinew::detail {

enum class FileKind : std::uint8_t {
  model,
  swc,
  asc,
  obj,
  ply,
  vtk,
  vtk_xml,
  three_mf,
  pdb,
  cif,
  pqr,
  xyz,
  off,
  stl,
  step,
  iges
};

struct FileFormat {
  FileKind kind;
  std::string_view name;
  std::string_view extensions;  ///< The usual one first.

  /// What an empty file lacks, if it may hold links or atoms.
  std::string_view skeleton{};

  bool may_be_mesh = false;

  [[nodiscard]] bool is_packed() const {
    return kind == FileKind::vtk_xml || kind == FileKind::three_mf;
  }
  [[nodiscard]] bool is_cad() const { return kind == FileKind::step || kind == FileKind::iges; }
};

/// In the order of FileKind.
inline constexpr auto file_formats = std::to_array<FileFormat>({
    {FileKind::model, "a model", ".sinew"},
    {FileKind::swc, "SWC", ".swc .eswc", "rows of id, type, x, y, z, radius and parent"},
    {FileKind::asc, "Neurolucida", ".asc", "a tree or a cell body"},
    {FileKind::obj, "OBJ", ".obj", "'v' lines, joined by 'l' or 'f' lines", true},
    {FileKind::ply, "PLY", ".ply", "vertices, joined by edges or faces", true},
    {FileKind::vtk, "VTK", ".vtk", "POINTS, joined by LINES or POLYGONS", true},
    {FileKind::vtk_xml, "VTK's XML", ".vtp .vtu", "points, joined by lines or polygons", true},
    {FileKind::three_mf, "3MF", ".3mf", "a beam lattice", true},
    {FileKind::pdb, "PDB", ".pdb .ent", "ATOM or HETATM records"},
    {FileKind::cif, "mmCIF", ".cif .mmcif", "the category _atom_site"},
    {FileKind::pqr, "PQR", ".pqr", "ATOM or HETATM records with a radius"},
    {FileKind::xyz, "XYZ", ".xyz .extxyz", "a count, a comment and then atoms"},
    {FileKind::off, "OFF", ".off", "", true},
    {FileKind::stl, "STL", ".stl", "", true},
    {FileKind::step, "STEP", ".step .stp"},
    {FileKind::iges, "IGES", ".iges .igs"},
});

inline const FileFormat& format_of(FileKind kind) {
  return file_formats.at(static_cast<std::size_t>(kind));
}

/// The extension is in lower case, with its dot.
inline std::optional<FileKind> kind_by_extension(std::string_view extension) {
  for (const FileFormat& format : file_formats) {
    if (std::ranges::count(split_words(format.extensions, " "), extension) > 0) {
      return format.kind;
    }
  }
  return std::nullopt;
}

/// "a, b or c", of the formats that pass a test.
inline std::string list_extensions(bool (*is_wanted)(const FileFormat&)) {
  std::vector<std::string_view> all;
  for (const FileFormat& format : file_formats) {
    if (is_wanted(format)) {
      std::ranges::copy(split_words(format.extensions, " "), std::back_inserter(all));
    }
  }
  return list_choices(all);
}

/// The start of a file in lower case, with no byte that is not ASCII, whatever its encoding.
inline std::string plain_start(std::string_view bytes, std::size_t size) {
  std::string start = lower_case(bytes.substr(0, size));
  std::erase_if(start,
                [](char byte) { return byte == 0 || static_cast<unsigned char>(byte) > '~'; });
  return start;
}

/// The formats whose start leaves no doubt, and so overrules a name.
inline std::optional<FileKind> kind_by_signature(std::string_view bytes) {
  const std::string text = plain_start(bytes, 1024);
  const std::string_view start = without_blanks(text);
  if (bytes.starts_with("PK\3\4")) {
    return FileKind::three_mf;
  }
  if (stl::has_binary_size(bytes)) {
    return FileKind::stl;
  }
  if (start.starts_with('<') && start.find("<vtkfile") != std::string_view::npos) {
    return FileKind::vtk_xml;
  }
  for (const auto& [signature, kind] : {std::pair("# vtk datafile", FileKind::vtk),
                                        {"iso-10303-21", FileKind::step},
                                        {"data_", FileKind::cif}}) {
    if (start.starts_with(signature)) {
      return kind;
    }
  }
  return std::nullopt;
}

/// By a line that only one format has. `first` is the first line with any words.
inline std::optional<FileKind> kind_by_line(std::string_view line, bool is_first,
                                            std::string_view first) {
  const std::vector<std::string_view> words = split_words(without_comment(line), " \t,");
  const std::string_view word = words.front();
  const auto numbers = std::ranges::count_if(words, starts_as_number);
  if (is_first) {
    for (const auto& [start, kind] : {std::pair("sinew", FileKind::model),
                                      {"ply", FileKind::ply},
                                      {"solid", FileKind::stl},
                                      {"data_", FileKind::cif},
                                      {"(", FileKind::asc}}) {
      if (word.starts_with(start)) {
        return kind;
      }
    }
    if (word.find("off") <= 4 && word.find_first_not_of("stcnof0123456789") == std::string::npos) {
      return FileKind::off;
    }
    if (line.size() == 80 && line[72] == 's') {
      return FileKind::iges;
    }
  }
  if ((word == "atom" || word.starts_with("hetatm")) && numbers >= 4) {
    // PDB's last number has two decimals, and PQR's radius has three or four.
    const std::size_t point = words.back().find('.');
    const bool has_radius = line.size() > 60 && point < words.back().size() - 3;
    return has_radius ? FileKind::pqr : FileKind::pdb;
  }
  if (word == "v" && numbers >= 3) {
    return FileKind::obj;
  }
  const std::vector<std::string_view> heading = split_words(first, " \t,");
  if (heading.size() == 1 && starts_as_number(heading[0]) && !starts_as_number(word) &&
      numbers >= 3) {
    return FileKind::xyz;
  }
  const bool is_root = words.size() >= 7 && numbers >= 6 && words[6].starts_with("-1");
  return is_root && word.find('.') == std::string_view::npos ? std::optional(FileKind::swc)
                                                             : std::nullopt;
}

inline std::optional<FileKind> kind_by_content(std::string_view bytes) {
  const std::string text = plain_start(bytes, std::size_t{1} << 21U);
  std::string_view first;
  for (const std::string_view line : split_words(text, "\r\n")) {
    const std::size_t start = line.find_first_not_of(" \t,");
    if (start != std::string_view::npos && line[start] != '#' && line[start] != ';') {
      const bool is_first = first.empty();
      first = is_first ? line : first;
      if (const std::optional<FileKind> kind = kind_by_line(line, is_first, first)) {
        return kind;
      }
    }
  }
  return std::nullopt;
}

}  // namespace sinew::detail
