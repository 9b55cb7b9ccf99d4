#pragma once

#include <utility>

#include "sinew/core/executor.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mould/options.hpp"

namespace sinew {
namespace detail {

Mould make_mould(Mesh part, const MouldOptions& options, const ExecutorView& executor);

}  // namespace detail

/// A two-part mould of a closed, outward mesh. Shells that touch or overlap are one casting. If it
/// has normals, they give its draft. A part that cannot be moulded gives a status, with the places.
///
/// Throws InputError for a mesh that is not closed, an option that is out of range, or a gate that
/// does not fit.
template <Executor E = ThreadExecutor>
Mould make_mould(Mesh part, const MouldOptions& options = {}, const E& executor = {}) {
  return detail::make_mould(std::move(part), options,
                            detail::ExecutorView(executor, options.monitor.stop));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/mould/detail/mould.ipp"
#endif
