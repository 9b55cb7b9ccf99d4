#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <utility>

#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/output_file.hpp"
#include "sinew/mesh/labels.hpp"

namespace sinew::detail {

/// `properties` are further ones of each vertex, and `of_faces` of each face. All are whole lines.
inline std::string ply_header(const Mesh& mesh, const std::string& properties = "",
                              const std::string& comments = "", const std::string& of_faces = "") {
  std::string header =
      "ply\nformat binary_little_endian 1.0\ncomment Written by Sinew\n" + comments;
  header += "element vertex " + std::to_string(mesh.vertices.size()) + "\n";
  header += "property double x\nproperty double y\nproperty double z\n";
  if (!mesh.normals.empty()) {
    header += "property double nx\nproperty double ny\nproperty double nz\n";
  }
  header += properties + "element face " + std::to_string(mesh.triangles.size()) + "\n";
  header += "property list uchar uint vertex_indices\n" + of_faces + "end_header\n";
  return header;
}

inline void write_ply_vertex(OutputFile& file, const Mesh& mesh, std::size_t vertex) {
  file.write_each_little_endian(mesh.vertices[vertex]);
  if (!mesh.normals.empty()) {
    file.write_each_little_endian(mesh.normals[vertex]);
  }
}

inline void write_ply_corners(OutputFile& file, const std::array<std::uint32_t, 3>& triangle) {
  file.write_little_endian(std::uint8_t{3});
  file.write_each_little_endian(triangle);
}

/// PLY has no integers of 64 bits.
inline bool has_wide_ids(std::span<const FaceLabel> labels) {
  return std::ranges::any_of(
      labels, [](const FaceLabel& label) { return !std::in_range<std::int32_t>(label.node); });
}

inline void write_ply(const std::filesystem::path& path, const Mesh& mesh,
                      std::span<const FaceLabel> labels) {
  const bool is_wide = has_wide_ids(labels);
  const std::string of_faces =
      std::string(is_wide ? "property double" : "property int") +
      " node\nproperty int type\nproperty float radius\nproperty int end\n";
  OutputFile file(path);
  file.write(ply_header(mesh, "", "", labels.empty() ? "" : of_faces));
  for (std::size_t k = 0; k < mesh.vertices.size(); ++k) {
    write_ply_vertex(file, mesh, k);
  }
  for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
    write_ply_corners(file, mesh.triangles[k]);
    if (!labels.empty()) {
      is_wide ? file.write_little_endian(static_cast<double>(labels[k].node))
              : file.write_little_endian(static_cast<std::int32_t>(labels[k].node));
      file.write_little_endian(labels[k].type);
      file.write_little_endian(labels[k].radius);
      file.write_little_endian(labels[k].end);
    }
  }
  file.commit();
}

}  // namespace sinew::detail
