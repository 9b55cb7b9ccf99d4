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
#include "sinew/geometry/detail/indices.hpp"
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

/// Each group comes once: the walls by node, and then the caps.
inline void write_obj_groups(OutputFile& file, const Mesh& mesh,
                             std::span<const FaceLabel> labels) {
  std::vector<std::array<std::int64_t, 3>> keys;
  keys.reserve(labels.size());
  for (const FaceLabel& label : labels) {
    keys.push_back({label.end, label.node, label.type});
  }
  std::size_t last = no_position;
  for (const std::size_t face : ascending_order(keys)) {
    if (const FaceLabel& label = labels[face]; last == no_position || keys[face] != keys[last]) {
      file.write((label.end < 0 ? "g " : "g end_" + std::to_string(label.end) + "_") + "node_" +
                 std::to_string(label.node) + "_type_" + std::to_string(label.type) + "\n");
    }
    write_obj_face(file, mesh, face);
    last = face;
  }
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
  write_obj_groups(file, mesh, labels);
  file.commit();
}

}  // namespace sinew::detail
