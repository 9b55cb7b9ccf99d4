#pragma once

#include <optional>
#include <vector>

#include "sinew/spline/nurbs.hpp"

namespace sinew {

/// Proves that patches face along the pull everywhere, from the signs of the Bézier coefficients of
/// their Jacobians, halving as needed. Returns a place where that fails, or none if it is proven.
/// On its first border in v, a patch's Jacobian may be 0.
///
/// Throws InputError for a patch that is malformed or rational, or a pull that is no direction.
std::optional<Vector3> find_fold(const std::vector<NurbsSurface>& patches, const Vector3& pull);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/mould/detail/folds.ipp"
#endif
