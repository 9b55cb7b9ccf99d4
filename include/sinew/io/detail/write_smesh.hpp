#pragma once

#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "sinew/geometry/detail/facet.hpp"

#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/mesh/labels.hpp"
#include "sinew/mesh/measure.hpp"

namespace sinew::detail {

/// A point within each void of a mesh, just off one of its triangles.
inline Path points_in_voids(const Mesh& mesh) {
  std::vector<bool> is_wanted(mesh.vertices.size());
  for (const Shell& shell : shells_of(mesh)) {
    is_wanted[shell.vertex] = shell.volume < 0;
  }
  Path points;
  for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
    for (const std::uint32_t corner : mesh.triangles[k]) {
      if (is_wanted[corner]) {
        is_wanted[corner] = false;
        const Facet facet = facet_of(mesh, k);
        points.emplace_back(facet.incircle().centre +
                            0.01 * facet.incircle().radius * facet.normal);
      }
    }
  }
  return points;
}

/// TetGen's input: points, triangles with markers, holes and no regions, all counted from 0. The
/// marker is 1 on the wall, and 2 more than its end in a cap.
inline void write_smesh(const std::filesystem::path& path, const Mesh& mesh,
                        std::span<const FaceLabel> labels) {
  OutputFile file(path);
  const auto write_points = [&](const Path& points) {
    for (std::size_t k = 0; k < points.size(); ++k) {
      std::string line = std::to_string(k);
      append_coordinates(line, points[k]);
      file.write(line + "\n");
    }
  };
  file.write("# Written by Sinew\n" + std::to_string(mesh.vertices.size()) + " 3 0 0\n");
  write_points(mesh.vertices);
  file.write(std::to_string(mesh.triangles.size()) + " 1\n");
  for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
    std::string line = "3 ";
    for (const std::uint32_t corner : mesh.triangles[k]) {
      line += std::to_string(corner) + " ";
    }
    file.write(line + std::to_string(labels.empty() ? 1 : labels[k].end + 2) + "\n");
  }
  const Path holes = points_in_voids(mesh);
  file.write(std::to_string(holes.size()) + "\n");
  write_points(holes);
  file.write("0\n");
  file.commit();
}

}  // namespace sinew::detail
