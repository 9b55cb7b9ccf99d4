#pragma once

#include <vector>

#include "sinew/spline/seams.hpp"

namespace sinew {

/// The volume that closed patches enclose, by Gauss's rule on each knot span. It is negative for
/// the wall of a void.
double enclosed_volume(const std::vector<NurbsSurface>& patches);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/shells.ipp"
#endif
