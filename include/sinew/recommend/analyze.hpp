#pragma once

#include <vector>

#include "sinew/recommend/detail/analysis.hpp"
#include "sinew/recommend/policies.hpp"

namespace sinew {

/// Finds the critical points and the topology at every threshold. If the field has a skeleton, it
/// also grades each interval against it and recommends a threshold.
template <Field F, Policies<F> P = DefaultPolicies, Executor E = ThreadExecutor>
Report analyze(const F& field, const P& policies = {}, const E& executor = {}) {
  return detail::analysis(field, policies, executor, detail::monitor_of(policies));
}

/// How the solid at a threshold differs from the skeleton; nothing in a webbed or faithful
/// interval. `report` must be this field's. Throws as `Report::interval_at` does.
template <SkeletonField F>
std::vector<Defect> find_defects(const F& field, const Report& report, double threshold) {
  return detail::defects_in(field, report, report.interval_at(threshold));
}

}  // namespace sinew
