#pragma once

#include <cstddef>
#include <vector>

#include "sinew/spline/seams.hpp"

namespace sinew {

/// The volume that closed patches enclose, by Gauss's rule on each knot span. It is negative for
/// the wall of a void.
double enclosed_volume(const std::vector<NurbsSurface>& patches);

namespace detail {

/// Patches that are joined by their sides.
struct PatchShell {
  std::vector<std::size_t> patches;
  bool is_closed = true;
  double volume = 0;
  std::vector<std::size_t> voids{};  ///< Of a solid's outer shell.
  bool is_void = false;
};

/// By rising volume.
std::vector<PatchShell> patch_shells(const std::vector<NurbsSurface>& patches,
                                     const Sewing& sewing);

}  // namespace detail

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/shells.ipp"
#endif
