#pragma once

#include <filesystem>
#include <span>

#include "sinew/mesh/labels.hpp"
#include "sinew/mesh/mesh.hpp"

namespace sinew {

enum class MeshFormat { obj, ply, stl, smesh };

/// The format that a path's extension names, in any case. Throws InputError if it names none.
MeshFormat mesh_format(const std::filesystem::path& path);

/// Writes a mesh in the format that the path's extension names, whole or not at all.
///
/// OBJ and PLY keep every bit of the vertices and normals. STL holds only single precision, and is
/// refused if that would merge two vertices or turn a triangle over. Throws WriteError for that or
/// a failed write, and InputError for an unknown extension or a malformed mesh.
void write_mesh(const std::filesystem::path& path, const Mesh& mesh);

/// The same with a label for each triangle, or none. They are properties of the faces in PLY,
/// groups in OBJ, and markers in TetGen's .smesh: 1 on the wall, and `end` + 2 in a cap. STL holds
/// none.
void write_mesh(const std::filesystem::path& path, const Mesh& mesh,
                std::span<const FaceLabel> labels);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/io/detail/write_mesh.ipp"
#endif
