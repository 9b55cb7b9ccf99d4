#pragma once

#include <cstddef>

#include "sinew/critical/critical_set.hpp"
#include "sinew/critical/detail/box_search.hpp"

namespace sinew {

/// Finds every critical point, proves each unique in a ball, and proves the rest of space empty.
struct CertifiedFinder {
  /// The most work to do: a box counts once, or as the field's `cost()`. That makes it about the
  /// microseconds of one thread. If it runs out, the result is not certified.
  std::size_t budget = 120'000'000;

  /// The widest range of values, as a share of them, that a degenerate region along a curve may
  /// have. One that is spread over a sheet or solid may be a thousand times as wide.
  double flat_tolerance = 4e-6;

  template <Field F, Executor E = ThreadExecutor>
  [[nodiscard]] CriticalSet find(const F& field, const E& executor = {}) const {
    const detail::FieldView view(field);
    const detail::ExecutorView tasks(executor);
    return detail::BoxSearch(view, tasks, flat_tolerance).run(budget);
  }
};

}  // namespace sinew
