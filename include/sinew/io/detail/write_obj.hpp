#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/label_groups.hpp"
#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/mesh/labels.hpp"

namespace sinew::detail {

inline void write_obj_vectors(OutputFile& file, std::string_view keyword,
                              const std::vector<Vector3>& vectors) {
  std::string line;
  for (const Vector3& vector : vectors) {
    line = keyword;
    append_coordinates(line, vector);
    line += '\n';
    file.write(line);
  }
}

/// OBJ counts from 1, and `v//n` names a corner's vertex and normal.
inline void write_obj_face(OutputFile& file, const Mesh& mesh, std::size_t face) {
  file.write("f");
  for (const std::uint32_t corner : mesh.triangles[face]) {
    const std::string number = std::to_string(std::uint64_t{corner} + 1);
    file.write(" ");
    file.write(number);
    if (!mesh.normals.empty()) {
      file.write("//");
      file.write(number);
    }
  }
  file.write("\n");
}

inline void write_obj(const std::filesystem::path& path, const Mesh& mesh,
                      std::span<const FaceLabel> labels) {
  OutputFile file(path);
  file.write("# Written by Sinew\n");
  write_obj_vectors(file, "v", mesh.vertices);
  write_obj_vectors(file, "vn", mesh.normals);
  for (std::size_t face = 0; face < mesh.triangles.size() && labels.empty(); ++face) {
    write_obj_face(file, mesh, face);
  }
  for (const auto& [name, faces] : groups_of(labels)) {
    file.write("g " + name + "\n");
    for (const std::size_t face : faces) {
      write_obj_face(file, mesh, face);
    }
  }
  file.commit();
}

}  // namespace sinew::detail
