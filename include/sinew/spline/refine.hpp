#pragma once

#include <cstddef>
#include <vector>

#include "sinew/spline/nurbs.hpp"

// The same curve or surface in a larger basis. Each new control point is a value of the old
// spline's blossom (Ramshaw, "Blossoms are polar forms"), so one routine serves every change.

namespace sinew {

// Each keeps the shape and the parameters, and throws InputError if the change is impossible. A
// surface's `direction` is 0 for u and 1 for v.

NurbsCurve insert_knots(const NurbsCurve& curve, const std::vector<double>& knots);

NurbsSurface insert_knots(const NurbsSurface& surface, std::size_t direction,
                          const std::vector<double>& knots);

NurbsCurve raise_degree(const NurbsCurve& curve, std::size_t degree);

NurbsSurface raise_degree(const NurbsSurface& surface, std::size_t direction, std::size_t degree);

/// The part over a range. Between two neighbouring breaks, it is a Bézier curve.
NurbsCurve part_of(const NurbsCurve& curve, const Range& range);

NurbsSurface part_of(const NurbsSurface& surface, std::size_t direction, const Range& range);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/spline/detail/refine.ipp"
#endif
