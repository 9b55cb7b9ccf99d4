#pragma once

#include <cstddef>

#include "sinew/critical/critical_set.hpp"

namespace sinew {

/// Finds every critical point, proves each unique in a ball, and proves the rest of space empty.
struct CertifiedFinder {
  /// The most work to do: a box counts once, or as the field's `cost()`. That makes it about the
  /// microseconds of one thread. If it runs out, the result is not certified.
  std::size_t budget = 120'000'000;

  /// The widest range of values, as a share of them, that a degenerate region along a curve may
  /// have. One that is spread over a sheet or solid may be a thousand times as wide.
  double flat_tolerance = 4e-6;

  /// After a request to stop, the whole domain is unresolved.
  template <Field F, Executor E = ThreadExecutor>
  [[nodiscard]] CriticalSet find(const F& field, const E& executor = {},
                                 const SearchRequest& request = {}) const {
    return search(detail::FieldView(field), detail::ExecutorView(executor, request.monitor.stop),
                  request);
  }

 private:
  [[nodiscard]] CriticalSet search(const detail::FieldView& field,
                                   const detail::ExecutorView& executor,
                                   const SearchRequest& request) const;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/critical/detail/certified_finder.ipp"
#endif
