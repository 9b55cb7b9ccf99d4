#pragma once

#include <string>
#include <vector>

#include "sinew/mesh/polygon_mesh.hpp"

namespace sinew {

/// What was read from a file of faces.
struct PolygonFile {
  PolygonMesh mesh;
  std::vector<std::string> warnings{};  ///< One for each kind of thing that was not used.
  std::string unit{};                   ///< As in StepOptions, if the file states one.
};

}  // namespace sinew
