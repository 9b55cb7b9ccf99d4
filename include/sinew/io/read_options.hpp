#pragma once

#include <optional>
#include <string>

#include "sinew/core/geometry.hpp"

namespace sinew {

/// The readers and writers that need zlib, Expat and minizip: gzip, VTK's XML and 3MF.
/// `packed_formats()` in `sinew/interop/packed_formats.hpp` gives them.
struct PackedFormats;

struct ReadOptions {
  const PackedFormats* packed = nullptr;

  /// In PLY and VTK, the array that holds the radii, or two with a comma: of points and of cells.
  /// It holds diameters if its name says so.
  std::string radius_from{};

  /// Factors on the coordinates. Radii take the first, except those of atoms.
  std::optional<Vector3> scale{};
};

}  // namespace sinew
