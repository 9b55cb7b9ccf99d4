#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/mould/folds.hpp"
#include "sinew/spline/nurbs.hpp"
#include "sinew/spline/seams.hpp"

namespace sinew {

struct PartingOptions {
  Vector3 pull = Vector3::UnitZ();
};

struct Parting {
  /// They share whole borders. Most run along u on a curve, and along v from there to the axis.
  std::vector<NurbsSurface> patches;

  std::vector<std::size_t> depths;  ///< For each curve, how many others surround it.

  /// A place where the proof that there is no fold failed, if any.
  std::optional<Vector3> fold;

  /// The corners of the curves that no one tangent plane fits. A crease fades from each to the
  /// axis.
  Path creases;

  double worst_angle = 0;  ///< Between normals, in degrees, at 16 samples on each other seam.
  bool certified = false;  ///< It is proven that there is no fold.
};

/// A tangent-continuous surface that contains some closed curves, and that never folds over, seen
/// along the pull; after chapter 4 of the moulding thesis. It covers what an odd number of the
/// curves surround: the ring between two, the inside of one, or a block less a part but with its
/// holes.
///
/// Throws InputError, with the place, if a curve is open, or if curves cross or touch in
/// projection.
Parting parting_surface(std::vector<NurbsCurve> curves, const PartingOptions& options = {});

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/mould/detail/parting.ipp"
#endif
