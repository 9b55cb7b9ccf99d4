#pragma once

#include "sinew/core/detail/config.hpp"
#include "sinew/kernel/conformance.hpp"
#include "sinew/kernel/detail/conformance/closed_forms.hpp"
#include "sinew/kernel/detail/conformance/shape.hpp"
#include "sinew/kernel/detail/conformance/smoothness.hpp"
#include "sinew/kernel/named_kernel.hpp"

namespace sinew::detail::conformance {

SINEW_INLINE Conformance check(const KernelClaims& kernel, const ConformanceOptions& options) {
  Dice dice(options.seed);
  const Specimen specimen(kernel, options.samples, dice);
  Conformance result;
  check_numbers(specimen, result);
  if (!result.passed()) {
    return result;
  }
  check_derivative(specimen, &Profile::value, &Profile::slope, "slope", result);
  check_derivative(specimen, &Profile::slope, &Profile::curvature, "curvature", result);
  check_signs(specimen, result);
  check_fading(specimen, result);
  check_support(specimen, result);
  for (int order = 0; order <= 2; ++order) {
    check_jumps(specimen, order, result);
  }
  check_third_bound(specimen, result);
  check_closed_forms(specimen, options.samples, dice, result);
  return result;
}

}  // namespace sinew::detail::conformance
