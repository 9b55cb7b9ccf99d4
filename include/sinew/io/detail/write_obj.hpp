#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/numbers.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/mesh/mesh.hpp"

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
inline void write_obj_faces(OutputFile& file, const Mesh& mesh) {
  for (const std::array<std::uint32_t, 3>& triangle : mesh.triangles) {
    file.write("f");
    for (const std::uint32_t corner : triangle) {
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
}

inline void write_obj(const std::filesystem::path& path, const Mesh& mesh) {
  OutputFile file(path);
  file.write("# Written by Sinew\n");
  write_obj_vectors(file, "v", mesh.vertices);
  write_obj_vectors(file, "vn", mesh.normals);
  write_obj_faces(file, mesh);
  file.commit();
}

}  // namespace sinew::detail
