#pragma once

#include "sinew/fairing/fair.hpp"
#include "sinew/spline/fit_splines.hpp"

namespace sinew {

struct FairedFit : SplineFit {
  double before = 0;  ///< S, as in Fairing.
  double after = 0;
};

namespace detail {

FairedFit fair_within(const SplineFit& fit, const Mesh& mesh, double tolerance,
                      const ExecutorView& executor);

}  // namespace detail

/// Fairs a fit of a mesh, and goes as far towards the result as keeps it within `tolerance` of that
/// mesh. So the fit should be closer than that: two thirds of it leaves enough room. If no step
/// helps, the surface stays as it is.
template <Executor E = ThreadExecutor>
FairedFit fair_within(const SplineFit& fit, const Mesh& mesh, double tolerance,
                      const E& executor = {}) {
  return detail::fair_within(fit, mesh, tolerance, detail::ExecutorView(executor));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/fairing/detail/fair_within.ipp"
#endif
