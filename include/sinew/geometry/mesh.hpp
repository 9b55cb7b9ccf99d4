#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew {

/// A triangle mesh. Triangles run anticlockwise seen from outside the solid.
struct Mesh {
  std::vector<Vector3> vertices;
  std::vector<Vector3> normals;  ///< One outward unit vector for each vertex, or none at all.
  std::vector<std::array<std::uint32_t, 3>> triangles;
};

/// A mesh whose faces have three or more corners, anticlockwise seen from outside. It may be open.
struct PolygonMesh {
  std::vector<Vector3> vertices;
  std::vector<std::vector<std::uint32_t>> faces;
};

}  // namespace sinew
