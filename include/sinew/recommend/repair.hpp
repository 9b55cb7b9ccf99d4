#pragma once

#include "sinew/recommend/analyze.hpp"
#include "sinew/recommend/detail/repairer.hpp"
#include "sinew/recommend/repair_options.hpp"

namespace sinew {

/// Changes widths, and weights where needed, until the solid can have the skeleton's topology. The
/// geometry never moves. A skeleton that already meets the aim comes back unchanged.
template <Kernel K, Primitive... Shapes,
          Policies<ConvolutionField<K, Shapes...>> P = DefaultPolicies, Executor E = ThreadExecutor>
Repair<Shapes...> repair(const ConvolutionField<K, Shapes...>& field,
                         const RepairOptions& options = {}, const P& policies = {},
                         const E& executor = {}) {
  detail::require_between("the ratio", options.ratio, 1, 1e6);
  detail::require_positive("the threshold", options.threshold.value_or(1));
  const auto analysis = [&](const ConvolutionField<K, Shapes...>& trial) {
    return analyze(trial, policies, executor);
  };
  return detail::Repairer<K, Shapes...>(field, options, analysis, detail::monitor_of(policies))
      .run();
}

}  // namespace sinew
