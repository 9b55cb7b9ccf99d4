#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/detail/mesh/cells.hpp"
#include "sinew/io/detail/mesh/off.hpp"
#include "sinew/io/detail/mesh/stl.hpp"
#include "sinew/io/detail/parse_cells.hpp"
#include "sinew/io/read_mesh.hpp"

namespace sinew {

namespace detail {

/// In the order of MeshFileFormat.
inline constexpr std::array mesh_kinds = {FileKind::obj,     FileKind::off, FileKind::ply,
                                          FileKind::stl,     FileKind::vtk, FileKind::vtk_xml,
                                          FileKind::three_mf};

inline PolygonFile parse_faces(std::string_view bytes, FileKind kind, const std::string& name,
                               const ReadOptions& options) {
  switch (kind) {
    case FileKind::off:
      return {off::parse(bytes, name)};
    case FileKind::stl:
      return stl::parse(bytes, name);
    case FileKind::three_mf:
      return require_packed(options.packed, name, "3MF").parse_3mf_solid(bytes, name);
    default:
      return polygons_of(parse_cells(bytes, kind, name, options, {}));
  }
}

inline PolygonFile scaled(PolygonFile file, const ReadOptions& options) {
  for (Vector3& vertex : file.mesh.vertices) {
    vertex.array() *= options.scale.value_or(Vector3::Ones()).array();
  }
  return file;
}

SINEW_INLINE PolygonFile polygons_of(const SourceFile& source, const ReadOptions& options) {
  if (!source.format.may_be_mesh) {
    throw InputError(source.name + ": this is " + std::string(source.format.name) +
                     ", which is no mesh format; expected " +
                     list_extensions([](const FileFormat& one) { return one.may_be_mesh; }));
  }
  PolygonFile file =
      scaled(parse_faces(source.bytes, source.format.kind, source.name, options), options);
  file.warnings.insert(file.warnings.begin(), source.warnings.begin(), source.warnings.end());
  return file;
}

inline PolygonFile with_faces(PolygonFile file, const std::string& name) {
  if (file.mesh.faces.empty()) {
    fail_at(name, 1, "the file holds no faces; expected a mesh");
  }
  return file;
}

SINEW_INLINE SolidMesh solid_of(PolygonFile file, const std::string& name,
                                const MendOptions& options) {
  file = with_faces(std::move(file), name);
  try {
    SolidMesh solid = mend_solid(triangulate_faces(file.mesh), options);
    solid.warnings.insert(solid.warnings.end(), file.warnings.begin(), file.warnings.end());
    solid.unit = file.unit;
    return solid;
  } catch (const InputError& error) {
    throw InputError(name + ": " + error.what());
  }
}

}  // namespace detail

SINEW_INLINE std::optional<MeshFileFormat> mesh_file_format(const std::filesystem::path& path) {
  const auto* const kind =
      std::ranges::find(detail::mesh_kinds, detail::kind_by_extension(detail::extension_of(path)));
  if (kind == detail::mesh_kinds.end() || detail::format_of(*kind).is_packed()) {
    return std::nullopt;
  }
  return static_cast<MeshFileFormat>(kind - detail::mesh_kinds.begin());
}

SINEW_INLINE PolygonMesh parse_polygons(std::string_view bytes, MeshFileFormat format,
                                        const std::string& name, const ReadOptions& options) {
  const detail::FileKind kind = detail::mesh_kinds.at(static_cast<std::size_t>(format));
  return detail::scaled(detail::with_faces(detail::parse_faces(bytes, kind, name, options), name),
                        options)
      .mesh;
}

SINEW_INLINE PolygonFile read_polygon_file(const std::filesystem::path& path,
                                           const ReadOptions& options) {
  return detail::with_faces(detail::polygons_of(detail::open_source(path, options), options),
                            detail::path_text(path));
}

SINEW_INLINE PolygonMesh read_polygons(const std::filesystem::path& path) {
  return read_polygon_file(path).mesh;
}

SINEW_INLINE SolidMesh read_solid_mesh(const std::filesystem::path& path,
                                       const MendOptions& options, const ReadOptions& reading) {
  return detail::solid_of(read_polygon_file(path, reading), detail::path_text(path), options);
}

}  // namespace sinew
