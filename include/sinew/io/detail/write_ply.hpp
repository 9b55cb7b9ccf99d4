#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>

#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/mesh/mesh.hpp"

namespace sinew::detail {

/// `properties` are further ones of each vertex. They and `comments` are whole lines.
inline std::string ply_header(const Mesh& mesh, const std::string& properties = "",
                              const std::string& comments = "") {
  std::string header =
      "ply\nformat binary_little_endian 1.0\ncomment Written by Sinew\n" + comments;
  header += "element vertex " + std::to_string(mesh.vertices.size()) + "\n";
  header += "property double x\nproperty double y\nproperty double z\n";
  if (!mesh.normals.empty()) {
    header += "property double nx\nproperty double ny\nproperty double nz\n";
  }
  header += properties + "element face " + std::to_string(mesh.triangles.size()) + "\n";
  header += "property list uchar uint vertex_indices\nend_header\n";
  return header;
}

inline void write_ply_vertex(OutputFile& file, const Mesh& mesh, std::size_t vertex) {
  file.write_each_little_endian(mesh.vertices[vertex]);
  if (!mesh.normals.empty()) {
    file.write_each_little_endian(mesh.normals[vertex]);
  }
}

inline void write_ply_faces(OutputFile& file, const Mesh& mesh) {
  for (const std::array<std::uint32_t, 3>& triangle : mesh.triangles) {
    file.write_little_endian(std::uint8_t{3});
    file.write_each_little_endian(triangle);
  }
}

inline void write_ply(const std::filesystem::path& path, const Mesh& mesh) {
  OutputFile file(path);
  file.write(ply_header(mesh));
  for (std::size_t k = 0; k < mesh.vertices.size(); ++k) {
    write_ply_vertex(file, mesh, k);
  }
  write_ply_faces(file, mesh);
  file.commit();
}

}  // namespace sinew::detail
