#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/io/detail/input_place.hpp"
#include "sinew/io/detail/mesh/cells.hpp"
#include "sinew/io/detail/mesh/off.hpp"
#include "sinew/io/detail/mesh/stl.hpp"
#include "sinew/io/detail/read_file.hpp"
#include "sinew/io/read_mesh.hpp"

namespace sinew {

SINEW_INLINE std::optional<MeshFileFormat> mesh_file_format(const std::filesystem::path& path) {
  constexpr std::array<std::string_view, 4> extensions = {".obj", ".off", ".ply", ".stl"};
  const std::string extension = detail::extension_of(path);
  for (std::size_t k = 0; k < extensions.size(); ++k) {
    if (extensions[k] == extension) {
      return static_cast<MeshFileFormat>(k);
    }
  }
  return std::nullopt;
}

namespace detail {

/// It may have no faces.
inline PolygonFile parse_polygon_file(std::string_view bytes, MeshFileFormat format,
                                      const std::string& name) {
  if (format == MeshFileFormat::obj) {
    return parse_obj_polygons(bytes, name);
  }
  if (format == MeshFileFormat::ply) {
    return parse_ply_polygons(bytes, name);
  }
  return {format == MeshFileFormat::off ? off::parse(bytes, name) : stl::parse(bytes, name)};
}

inline PolygonFile read_polygon_file(const std::filesystem::path& path) {
  const std::optional<MeshFileFormat> format = mesh_file_format(path);
  if (!format) {
    throw InputError(path_text(path) +
                     ": the name gives no mesh format; expected .obj, .off, .ply or .stl");
  }
  return parse_polygon_file(read_file(path), *format, path_text(path));
}

inline void require_faces(bool has_faces, const std::string& name) {
  if (!has_faces) {
    fail_at(name, 1, "the file holds no faces; expected a mesh");
  }
}

SINEW_INLINE std::optional<SolidMesh> read_any_solid(const std::filesystem::path& path,
                                                     const MendOptions& options) {
  const PolygonFile file = read_polygon_file(path);
  if (file.mesh.faces.empty()) {
    return std::nullopt;
  }
  try {
    SolidMesh solid = mend_solid(triangulate_faces(file.mesh), options);
    warn_count(solid.warnings, "ignored", file.other_cells, "element", "of lines or points");
    return solid;
  } catch (const InputError& error) {
    throw InputError(path_text(path) + ": " + error.what());
  }
}

}  // namespace detail

SINEW_INLINE PolygonMesh parse_polygons(std::string_view bytes, MeshFileFormat format,
                                        const std::string& name) {
  PolygonMesh mesh = detail::parse_polygon_file(bytes, format, name).mesh;
  detail::require_faces(!mesh.faces.empty(), name);
  return mesh;
}

SINEW_INLINE PolygonMesh read_polygons(const std::filesystem::path& path) {
  PolygonMesh mesh = detail::read_polygon_file(path).mesh;
  detail::require_faces(!mesh.faces.empty(), detail::path_text(path));
  return mesh;
}

SINEW_INLINE SolidMesh read_solid_mesh(const std::filesystem::path& path,
                                       const MendOptions& options) {
  std::optional<SolidMesh> solid = detail::read_any_solid(path, options);
  detail::require_faces(solid.has_value(), detail::path_text(path));
  return std::move(solid).value();
}

}  // namespace sinew
