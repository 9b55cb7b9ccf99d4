#pragma once

#include <filesystem>

#include "sinew/io/write_options.hpp"
#include "sinew/mesh/mesh.hpp"

namespace sinew {

enum class MeshFormat { obj, ply, stl, smesh, vtp, glb, three_mf };

/// The format that a path's extension names, in any case. Throws InputError if it names none.
MeshFormat mesh_format(const std::filesystem::path& path);

/// Writes a mesh in the format that the path's extension names, whole or not at all.
///
/// OBJ, PLY and VTP keep every bit of the vertices and normals. STL and GLB hold only single
/// precision, and are refused if that would merge two vertices or turn a triangle over. Throws
/// WriteError for that or a failed write, and InputError for an unknown extension or a malformed
/// mesh.
void write_mesh(const std::filesystem::path& path, const Mesh& mesh);

void write_mesh(const std::filesystem::path& path, const Mesh& mesh, const WriteOptions& options);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/write_mesh.ipp"
#endif
