#pragma once

#include <vector>

#include "sinew/field/detail/polygon_frame.hpp"
#include "sinew/field/detail/primitive_bounds.hpp"

namespace sinew::detail {

/// Triangles of one style that lie side by side in a plane, as one sheet.
struct Patch {
  PolygonFrame frame;
  Sizing sizing;
  Box bounds;
};

/// Joins triangles into patches. The edges between them then drop out: each would cost time, and
/// would hide from the finder that the field is flat across it.
std::vector<Patch> patches_of(const std::vector<SizedSimplex>& triangles);

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/radial/patches.ipp"
#endif
