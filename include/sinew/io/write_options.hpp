#pragma once

#include <span>
#include <string>

#include "sinew/io/read_options.hpp"
#include "sinew/mesh/labels.hpp"

namespace sinew {

struct WriteOptions {
  /// One for each triangle, or none. They are properties of the faces in PLY, cell arrays in VTP,
  /// attributes of the vertices in GLB, groups in OBJ and 3MF, and markers in TetGen's .smesh: 1 on
  /// the wall, and `end` + 2 in a cap. STL holds none.
  std::span<const FaceLabel> labels{};

  /// As in StepOptions. Without one, 3MF says millimetres, and GLB, whose unit is the metre, is not
  /// scaled.
  std::string unit{};

  const PackedFormats* packed = nullptr;  ///< For 3MF.
};

}  // namespace sinew
