#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/core/geometry.hpp"
#include "sinew/io/detail/input_place.hpp"
#include "sinew/io/detail/packed_formats.hpp"
#include "sinew/io/detail/write_glb.hpp"
#include "sinew/io/detail/write_obj.hpp"
#include "sinew/io/detail/write_ply.hpp"
#include "sinew/io/detail/write_smesh.hpp"
#include "sinew/io/detail/write_stl.hpp"
#include "sinew/io/detail/write_vtp.hpp"
#include "sinew/io/write_mesh.hpp"

namespace sinew {

SINEW_INLINE MeshFormat mesh_format(const std::filesystem::path& path) {
  constexpr std::array<std::string_view, 7> extensions = {".obj", ".ply", ".stl", ".smesh",
                                                          ".vtp", ".glb", ".3mf"};
  const auto* const found = std::ranges::find(extensions, detail::extension_of(path));
  if (found == extensions.end()) {
    throw InputError(detail::path_text(path) +
                     ": the name gives no mesh format; expected it to end in .3mf, .glb, .vtp, "
                     ".smesh, .obj, .ply or .stl");
  }
  return static_cast<MeshFormat>(found - extensions.begin());
}

namespace detail {

inline void require_writable(const Mesh& mesh) {
  if (!mesh.normals.empty() && mesh.normals.size() != mesh.vertices.size()) {
    throw InputError("the mesh has " + std::to_string(mesh.normals.size()) + " normals for " +
                     std::to_string(mesh.vertices.size()) + " vertices; expected as many, or none");
  }
  const auto is_finite = [](const Vector3& vector) { return vector.allFinite(); };
  if (!std::ranges::all_of(mesh.vertices, is_finite) ||
      !std::ranges::all_of(mesh.normals, is_finite)) {
    throw InputError("the mesh has a NaN or an infinity; expected finite vertices and normals");
  }
  for (const std::array<std::uint32_t, 3>& triangle : mesh.triangles) {
    const std::uint32_t highest = std::ranges::max(triangle);
    if (highest >= mesh.vertices.size()) {
      throw InputError("a triangle uses vertex " + std::to_string(highest) +
                       "; expected a number below " + std::to_string(mesh.vertices.size()));
    }
  }
}

}  // namespace detail

SINEW_INLINE void write_mesh(const std::filesystem::path& path, const Mesh& mesh) {
  write_mesh(path, mesh, {});
}

SINEW_INLINE void write_mesh(const std::filesystem::path& path, const Mesh& mesh,
                             const WriteOptions& options) {
  const std::span<const FaceLabel> labels = options.labels;
  const MeshFormat format = mesh_format(path);
  detail::require_writable(mesh);
  if (!labels.empty()) {
    detail::require_labels_for(mesh, labels);
  }
  switch (format) {
    case MeshFormat::obj:
      detail::write_obj(path, mesh, labels);
      break;
    case MeshFormat::ply:
      detail::write_ply(path, mesh, labels);
      break;
    case MeshFormat::stl:
      detail::write_stl(path, mesh);
      break;
    case MeshFormat::smesh:
      detail::write_smesh(path, mesh, labels);
      break;
    case MeshFormat::vtp:
      detail::write_vtp(path, mesh, labels);
      break;
    case MeshFormat::glb:
      detail::GlbWriter(path).write(mesh, options);
      break;
    case MeshFormat::three_mf:
      detail::require_packed(options.packed, detail::path_text(path), "3MF")
          .write_3mf(path, mesh, options);
      break;
  }
}

}  // namespace sinew
