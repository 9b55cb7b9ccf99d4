#pragma once

#include <cstdint>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew {

/// A mesh whose faces have three or more corners, anticlockwise seen from outside. It may be open.
struct PolygonMesh {
  std::vector<Vector3> vertices;
  std::vector<std::vector<std::uint32_t>> faces;
};

}  // namespace sinew
