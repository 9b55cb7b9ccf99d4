#pragma once

#include <span>

#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

Box bounds(std::span<const Piece> pieces);

/// The box with these axes that holds the pieces, with `margin` and its own rounding to spare.
OrientedBox box_along(const Matrix3& axes, std::span<const Piece> pieces, double margin);

/// A tight box around the pieces. A planar or straight skeleton gets a flat or thin one, however it
/// is turned.
OrientedBox hull_box(std::span<const Piece> pieces, double margin);

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/skeleton/detail/hull_box.ipp"
#endif
