#pragma once

#include "sinew/core/conformance.hpp"
#include "sinew/kernel/detail/conformance/claims.hpp"
#include "sinew/kernel/named_kernel.hpp"

namespace sinew {

namespace detail::conformance {

Conformance check(const KernelClaims& kernel, const ConformanceOptions& options);

}  // namespace detail::conformance

/// Tests a kernel against all that the Kernel concept asks and a compiler cannot check, including
/// each optional member that it has. It only samples, so passing is no proof.
template <Kernel K>
Conformance check_kernel(const K& kernel, const ConformanceOptions& options = {}) {
  return detail::with_chosen(kernel, [&](const Kernel auto& chosen) {
    return detail::conformance::check(detail::conformance::KernelClaims(chosen), options);
  });
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/kernel/detail/conformance.ipp"
#endif
