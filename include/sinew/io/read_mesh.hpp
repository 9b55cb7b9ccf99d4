#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <string_view>

#include "sinew/io/mend_mesh.hpp"
#include "sinew/mesh/polygon_mesh.hpp"

namespace sinew {

enum class MeshFileFormat { obj, off, ply, stl };

/// The format of mesh to read that a path's extension names, in any case.
std::optional<MeshFileFormat> mesh_file_format(const std::filesystem::path& path);

namespace detail {

/// As `read_solid_mesh`, but empty if the file has no faces.
std::optional<SolidMesh> read_any_solid(const std::filesystem::path& path,
                                        const MendOptions& options);

}  // namespace detail

/// Reads the faces from the bytes of a file, text or binary. Vertices and faces keep their order,
/// and nothing is mended. STL has no vertices, so its equal corners are made one.
///
/// Throws InputError with the message `name:line: what is wrong; expected ...`, or with
/// `name: byte N: ...` in binary data.
PolygonMesh parse_polygons(std::string_view bytes, MeshFileFormat format, const std::string& name);

/// The same for a file, in the format that its extension names.
PolygonMesh read_polygons(const std::filesystem::path& path);

/// Reads a mesh, cuts it into triangles and mends it as `mend_solid` does. Throws InputError.
SolidMesh read_solid_mesh(const std::filesystem::path& path, const MendOptions& options = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/read_mesh.ipp"
#endif
