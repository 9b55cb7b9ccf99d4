#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "sinew/io/mend_mesh.hpp"
#include "sinew/io/polygon_file.hpp"
#include "sinew/io/read_options.hpp"

namespace sinew {

enum class MeshFileFormat { obj, off, ply, stl, vtk, vtk_xml, three_mf };

/// The format of mesh to read that a path's extension names, in any case, unless it needs
/// PackedFormats.
std::optional<MeshFileFormat> mesh_file_format(const std::filesystem::path& path);

namespace detail {

struct SourceFile;

/// It may have no faces.
PolygonFile polygons_of(const SourceFile& source, const ReadOptions& options);

SolidMesh solid_of(PolygonFile file, const std::string& name, const MendOptions& options);

}  // namespace detail

/// Reads the faces from the bytes of a file, text or binary. Vertices and faces keep their order,
/// and nothing is mended. STL has no vertices, so its equal corners are made one.
///
/// Throws InputError with the message `name:line: what is wrong; expected ...`, or with
/// `name: byte N: ...` in binary data.
PolygonMesh parse_polygons(std::string_view bytes, MeshFileFormat format, const std::string& name,
                           const ReadOptions& options = {});

/// The same for a file, in the format that its extension names, or else its content.
PolygonFile read_polygon_file(const std::filesystem::path& path, const ReadOptions& options = {});

/// Its mesh alone.
PolygonMesh read_polygons(const std::filesystem::path& path);

/// Reads a mesh, cuts it into triangles and mends it as `mend_solid` does. Throws InputError.
SolidMesh read_solid_mesh(const std::filesystem::path& path, const MendOptions& options = {},
                          const ReadOptions& reading = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/read_mesh.ipp"
#endif
