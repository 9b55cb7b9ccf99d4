#pragma once

#include "sinew/morse/cell_complex.hpp"
#include "sinew/morse/sweep.hpp"

namespace sinew {

namespace detail::cells {

CellComplex solid_complex(const FieldView& field, const Sweep& sweep, const ComplexOptions& options,
                          const ExecutorView& executor);

}  // namespace detail::cells

/// The CW-complex of a field's solids, after Hart, "Using the CW-complex to represent the
/// topological structure of implicit surfaces and solids", section 6. The cells that are present at
/// a threshold have the shape of the solid there, up to homotopy.
///
/// `sweep` must be this field's. If the field has flat regions, the cells are those of the tilted
/// field that the sweep used. The cells' critical points are as proven as the sweep's. Their shapes
/// and boundaries are computed, and then checked: see `consistent`.
template <Field F, Executor E = ThreadExecutor>
CellComplex solid_complex(const F& field, const Sweep& sweep, const ComplexOptions& options = {},
                          const E& executor = {}) {
  return detail::cells::solid_complex(detail::FieldView(field), sweep, options,
                                      detail::ExecutorView(executor));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/morse/detail/solid_complex.ipp"
#endif
