#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/spline/seams.hpp"

namespace sinew {

struct IcosahedralOptions {
  /// For resampling: how often the icosahedron's triangles are cut into four, from 1 to 8. By
  /// default the least from 3 to 7 that meets the tolerance. If it is given, every mesh is
  /// resampled.
  std::optional<std::size_t> level{};

  /// For resampling; by default 0.1% of the diagonal of the box.
  std::optional<double> tolerance{};
};

struct IcosahedralFit {
  std::vector<NurbsSurface> patches;  ///< Ten, bicubic, with a knot at each vertex.
  std::vector<Seam> seams;            ///< Each with at least 256 angles.
  double worst_angle = infinity;      ///< In degrees.
  std::optional<std::size_t> level;   ///< If the mesh was resampled.
  double tolerance = 0;

  /// The largest distance between a tessellation and the mesh, at their vertices.
  double error = infinity;
};

/// Ten bicubic B-splines through the vertices of a subdivided icosahedron, after chapter 3 of the
/// moulding thesis. Their seams are smooth but for the knot span at each end. Any other star-shaped
/// mesh is first resampled to that connectivity, along rays from its centre.
///
/// Throws InputError, with the reason, if the mesh is not closed, or is neither of those.
IcosahedralFit fit_icosahedral(Mesh mesh, const IcosahedralOptions& options = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/icosahedral.ipp"
#endif
