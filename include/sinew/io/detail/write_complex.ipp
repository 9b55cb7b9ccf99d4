#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <numeric>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/io/detail/spelling.hpp"
#include "sinew/io/write_complex.hpp"
#include "sinew/morse/homology.hpp"

namespace sinew {

namespace detail::cells {

/// The complex as points, polylines and triangles, in the order that VTK's POLYDATA needs.
struct Drawing {
  enum Form : std::size_t { vertex, line, triangle };

  struct Element {
    std::size_t cell = 0;
    std::vector<std::size_t> points;
    bool is_net = false;
  };

  Path points;  ///< Each cell's critical point comes first.
  std::array<std::vector<Element>, 3> elements;

  explicit Drawing(const CellComplex& complex) {
    for (const CellComplex::Cell& cell : complex.cells) {
      elements[vertex].push_back({points.size(), {points.size()}});
      points.push_back(cell.position);
    }
    for (std::size_t k = 0; k < complex.cells.size(); ++k) {
      const CellComplex::Cell& cell = complex.cells[k];
      if (!cell.curve.empty()) {
        Element& curve = elements[line].emplace_back(Element{k, {}});
        curve.points.resize(cell.curve.size());
        std::iota(curve.points.begin(), curve.points.end(), points.size());
        points.insert(points.end(), cell.curve.begin(), cell.curve.end());
      }
      const std::size_t first = points.size();
      for (const auto& [a, b, c] : cell.sheet.triangles) {
        elements[triangle].push_back({k, {first + a, first + b, first + c}});
      }
      points.insert(points.end(), cell.sheet.vertices.begin(), cell.sheet.vertices.end());
    }
    for (const auto& [cell, face] : net_edges(complex)) {
      elements[line].push_back({cell, {cell, face}, true});
    }
  }
};

inline void write_points(OutputFile& file, std::string_view keyword, const Path& points) {
  for (const Vector3& point : points) {
    std::string line(keyword);
    append_coordinates(line, point);
    file.write(line + '\n');
  }
}

inline void write_element(OutputFile& file, std::string line, const Drawing::Element& element,
                          std::size_t first) {
  for (const std::size_t point : element.points) {
    line += ' ' + std::to_string(point + first);
  }
  file.write(line + '\n');
}

inline void write_obj(OutputFile& file, const CellComplex& complex, double threshold) {
  constexpr std::array<const char*, 3> keywords = {"p", "l", "f"};
  const Drawing drawing(complex);
  file.write("# Written by Sinew\n");
  write_points(file, "v", drawing.points);
  std::string group;
  for (std::size_t form = 0; form < 3; ++form) {
    for (const Drawing::Element& element : drawing.elements[form]) {
      const CellComplex::Cell& cell = complex.cells[element.cell];
      const std::string name = "cell" + std::to_string(element.cell) + "_dimension" +
                               std::to_string(cell.dimension) +
                               (cell.is_present(threshold) ? "_present" : "_absent");
      if (const std::string own = element.is_net ? "net" : name; own != group) {
        group = own;
        file.write("g " + group + '\n');
      }
      write_element(file, keywords[form], element, 1);
    }
  }
}

inline void write_vtk_data(OutputFile& file, const CellComplex& complex, const Drawing& drawing,
                           double threshold) {
  constexpr std::array<const char*, 5> arrays = {"cell", "dimension", "present", "net", "value"};
  const auto& [vertices, lines, triangles] = drawing.elements;
  const std::string count = std::to_string(vertices.size() + lines.size() + triangles.size());
  file.write("CELL_DATA " + count + "\nFIELD cells 5\n");
  for (std::size_t k = 0; k < arrays.size(); ++k) {
    file.write(arrays[k] + (" 1 " + count) + (k < 4 ? " int\n" : " double\n"));
    for (const std::vector<Drawing::Element>& elements : drawing.elements) {
      for (const Drawing::Element& element : elements) {
        const CellComplex::Cell& cell = complex.cells[element.cell];
        const std::array<double, 5> values = {
            static_cast<double>(element.cell), static_cast<double>(cell.dimension),
            cell.is_present(threshold) ? 1.0 : 0.0, element.is_net ? 1.0 : 0.0, cell.value};
        std::string line;
        append_number(line, values[k]);
        file.write(line + '\n');
      }
    }
  }
}

inline void write_vtk(OutputFile& file, const CellComplex& complex, double threshold) {
  constexpr std::array<const char*, 3> keywords = {"VERTICES ", "LINES ", "POLYGONS "};
  const Drawing drawing(complex);
  file.write("# vtk DataFile Version 3.0\nWritten by Sinew\nASCII\nDATASET POLYDATA\n");
  file.write("POINTS " + std::to_string(drawing.points.size()) + " double\n");
  write_points(file, "", drawing.points);
  for (std::size_t form = 0; form < 3; ++form) {
    const std::vector<Drawing::Element>& elements = drawing.elements[form];
    std::size_t numbers = elements.size();
    for (const Drawing::Element& element : elements) {
      numbers += element.points.size();
    }
    if (!elements.empty()) {
      file.write(keywords[form] + std::to_string(elements.size()) + ' ' + std::to_string(numbers) +
                 '\n');
    }
    for (const Drawing::Element& element : elements) {
      write_element(file, std::to_string(element.points.size()), element, 0);
    }
  }
  write_vtk_data(file, complex, drawing, threshold);
}

}  // namespace detail::cells

SINEW_INLINE void write_complex(const std::filesystem::path& path, const CellComplex& complex,
                                double threshold) {
  const std::string extension = detail::lower_case(detail::path_text(path.extension()));
  if (extension != ".obj" && extension != ".vtk") {
    throw InputError(detail::path_text(path) +
                     ": the name gives no format for a complex; expected .obj or .vtk");
  }
  detail::OutputFile file(path);
  (extension == ".obj" ? detail::cells::write_obj : detail::cells::write_vtk)(file, complex,
                                                                              threshold);
  file.commit();
}

}  // namespace sinew
