#pragma once

#include <variant>

#include "sinew/kernel/detail/conformance/closed_forms.hpp"
#include "sinew/kernel/detail/conformance/shape.hpp"
#include "sinew/kernel/detail/conformance/smoothness.hpp"
#include "sinew/kernel/named_kernel.hpp"

namespace sinew {

/// Tests a kernel against all that the Kernel concept asks and a compiler cannot check, including
/// each optional member that it has. It only samples, so passing is no proof.
template <Kernel K>
Conformance check_kernel(const K& kernel, const ConformanceOptions& options = {}) {
  namespace checks = detail::conformance;
  detail::Dice dice(options.seed);
  const checks::Specimen specimen(kernel, options.samples, dice);
  Conformance result;
  checks::check_numbers(specimen, result);
  if (!result.passed()) {
    return result;
  }
  checks::check_derivative(specimen, &Profile::value, &Profile::slope, "slope", result);
  checks::check_derivative(specimen, &Profile::slope, &Profile::curvature, "curvature", result);
  checks::check_signs(specimen, result);
  checks::check_fading(specimen, result);
  checks::check_support(specimen, result);
  for (int order = 0; order <= 2; ++order) {
    checks::check_jumps(specimen, order, result);
  }
  checks::check_third_bound(specimen, result);
  checks::check_closed_forms(kernel, specimen, options.samples, dice, result);
  return result;
}

inline Conformance check_kernel(const BuiltInKernel& kernel,
                                const ConformanceOptions& options = {}) {
  return std::visit([&](const Kernel auto& chosen) { return check_kernel(chosen, options); },
                    kernel.choice);
}

}  // namespace sinew
