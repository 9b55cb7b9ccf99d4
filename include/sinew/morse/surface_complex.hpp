#pragma once

#include "sinew/core/executor.hpp"
#include "sinew/field/field.hpp"
#include "sinew/morse/cell_complex.hpp"

namespace sinew {

/// The cells' values are heights: their positions times `direction`.
struct SurfaceComplex : CellComplex {
  /// The given one as a unit vector, or one near it if the height along that has flat places.
  Vector3 direction = Vector3::UnitZ();

  bool certified = false;  ///< The height has no critical point but those of the cells.
};

namespace detail::cells {

SurfaceComplex surface_complex(const FieldView& field, double threshold, const Vector3& direction,
                               const ComplexOptions& options, const ExecutorView& executor);

}  // namespace detail::cells

/// The CW-complex of the surface f = threshold under the height along a direction, after section 5
/// of Hart's paper: a 0-cell at each lowest point, a 1-cell down both ways from each saddle, and a
/// 2-cell about each highest point. Every vertex lies on the surface.
///
/// If the height has flat places, as on a ring that lies level, the direction is tilted by 0.02 or
/// at most 0.1 radians. Throws InputError for a zero direction or a threshold that is not positive.
template <Field F, Executor E = ThreadExecutor>
SurfaceComplex surface_complex(const F& field, double threshold, const Vector3& direction,
                               const ComplexOptions& options = {}, const E& executor = {}) {
  return detail::cells::surface_complex(detail::FieldView(field), threshold, direction, options,
                                        detail::ExecutorView(executor));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/morse/detail/surface_complex.ipp"
#endif
