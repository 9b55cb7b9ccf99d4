#pragma once

#include <functional>

#include "sinew/core/conformance.hpp"
#include "sinew/field/field.hpp"

namespace sinew {
namespace detail::conformance {

using SingleCall = std::function<Enclosure(const Ball&)>;

Conformance check(const FieldView& field, const SingleCall& single,
                  const ConformanceOptions& options);

}  // namespace detail::conformance

/// Tests a field against what the Field concept asks and a compiler cannot check: its derivatives,
/// its bounds, its domain and extent, and that batches change nothing. Each sample is one ball. It
/// only samples, so passing is no proof.
template <Field F>
Conformance check_field(const F& field, const ConformanceOptions& options = {}) {
  const auto single = [&](const Ball& ball) { return field.enclose(ball); };
  return detail::conformance::check(detail::FieldView(field), single, options);
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/field/detail/conformance.ipp"
#endif
