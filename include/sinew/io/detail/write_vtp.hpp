#pragma once

#include <cstddef>
#include <filesystem>
#include <functional>
#include <span>
#include <string>

#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/mesh/labels.hpp"

namespace sinew::detail {

inline void write_vtp(const std::filesystem::path& path, const Mesh& mesh,
                      std::span<const FaceLabel> labels) {
  using Row = std::function<std::string(std::size_t)>;
  OutputFile file(path);
  const auto array = [&](const std::string& type, const std::string& name, int components,
                         std::size_t rows, const Row& row) {
    file.write("<DataArray type=\"" + type + "\" Name=\"" + name + "\" NumberOfComponents=\"" +
               std::to_string(components) + "\" format=\"ascii\">\n");
    for (std::size_t k = 0; k < rows; ++k) {
      file.write(row(k) + "\n");
    }
    file.write("</DataArray>\n");
  };
  const auto vectors = [&](const std::string& name, const Path& all) {
    array("Float64", name, 3, all.size(), [&](std::size_t k) {
      std::string line;
      append_coordinates(line, all[k]);
      return line;
    });
  };
  const std::size_t faces = mesh.triangles.size();
  file.write("<?xml version=\"1.0\"?>\n<VTKFile type=\"PolyData\" version=\"0.1\">\n<PolyData>\n");
  file.write("<Piece NumberOfPoints=\"" + std::to_string(mesh.vertices.size()) +
             "\" NumberOfPolys=\"" + std::to_string(faces) + "\">\n");
  if (!mesh.normals.empty()) {
    file.write("<PointData Normals=\"Normals\">\n");
    vectors("Normals", mesh.normals);
    file.write("</PointData>\n");
  }
  if (!labels.empty()) {
    file.write("<CellData>\n");
    array("Int64", "node", 1, faces, [&](std::size_t k) { return std::to_string(labels[k].node); });
    array("Int32", "type", 1, faces, [&](std::size_t k) { return std::to_string(labels[k].type); });
    array("Float32", "radius", 1, faces,
          [&](std::size_t k) { return to_text(labels[k].radius, 9); });
    array("Int32", "end", 1, faces, [&](std::size_t k) { return std::to_string(labels[k].end); });
    file.write("</CellData>\n");
  }
  file.write("<Points>\n");
  vectors("Points", mesh.vertices);
  file.write("</Points>\n<Polys>\n");
  array("Int64", "connectivity", 1, faces, [&](std::size_t k) {
    const auto [a, b, c] = mesh.triangles[k];
    return std::to_string(a) + " " + std::to_string(b) + " " + std::to_string(c);
  });
  array("Int64", "offsets", 1, faces, [](std::size_t k) { return std::to_string(3 * k + 3); });
  file.write("</Polys>\n</Piece>\n</PolyData>\n</VTKFile>\n");
  file.commit();
}

}  // namespace sinew::detail
