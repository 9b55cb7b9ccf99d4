#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>

#include "sinew/core/geometry.hpp"
#include "sinew/io/output_file.hpp"
#include "sinew/mesh/mesh.hpp"

namespace sinew::detail {

inline std::string ply_header(const Mesh& mesh) {
  std::string header = "ply\nformat binary_little_endian 1.0\ncomment Written by Sinew\n";
  header += "element vertex " + std::to_string(mesh.vertices.size()) + "\n";
  header += "property double x\nproperty double y\nproperty double z\n";
  if (!mesh.normals.empty()) {
    header += "property double nx\nproperty double ny\nproperty double nz\n";
  }
  header += "element face " + std::to_string(mesh.triangles.size()) + "\n";
  header += "property list uchar uint vertex_indices\nend_header\n";
  return header;
}

inline void write_ply(const std::filesystem::path& path, const Mesh& mesh) {
  OutputFile file(path);
  file.write(ply_header(mesh));
  for (std::size_t k = 0; k < mesh.vertices.size(); ++k) {
    file.write_each_little_endian(mesh.vertices[k]);
    if (!mesh.normals.empty()) {
      file.write_each_little_endian(mesh.normals[k]);
    }
  }
  for (const std::array<std::uint32_t, 3>& triangle : mesh.triangles) {
    file.write_little_endian(std::uint8_t{3});
    file.write_each_little_endian(triangle);
  }
  file.commit();
}

}  // namespace sinew::detail
