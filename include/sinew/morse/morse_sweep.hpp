#pragma once

#include <cstddef>

#include "sinew/morse/sweep.hpp"

namespace sinew {
/// Betti numbers from the curves of the Morse complex, after Hart, "Using the CW-complex to
/// represent the topological structure of implicit surfaces and solids". A field with degenerate
/// regions is tilted slightly and searched again.
struct MorseSweep {
  /// For that second search, as in CertifiedFinder.
  std::size_t budget = 120'000'000;

  /// After a request to stop, there are no intervals.
  template <Field F, Executor E = ThreadExecutor>
  [[nodiscard]] Sweep sweep(const F& field, const CriticalSet& critical, const E& executor = {},
                            const SweepRequest& request = {}) const {
    return run(detail::FieldView(field), critical,
               detail::ExecutorView(executor, request.monitor.stop), request);
  }

 private:
  [[nodiscard]] Sweep run(const detail::FieldView& field, const CriticalSet& critical,
                          const detail::ExecutorView& executor, const SweepRequest& request) const;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/morse/detail/morse_sweep.ipp"
#endif
