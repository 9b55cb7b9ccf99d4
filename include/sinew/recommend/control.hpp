#pragma once

#include <cstddef>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/recommend/analyze.hpp"
#include "sinew/recommend/detail/controller.hpp"
#include "sinew/recommend/influence.hpp"

namespace sinew {

template <Primitive... Shapes>
struct Control {
  BasicSkeleton<Shapes...> skeleton;  ///< Unchanged unless `done`.
  std::vector<Alteration> changes;
  Report report;
  bool done = false;
  std::string reason;  ///< If not, why.
};

/// Changes widths and weights so that one critical value moves to the other side of a threshold,
/// and every other stays on its side: it opens or closes that hole, or cuts or joins that bridge.
/// `point` is a position in `report.critical.points`, and `report` must be this field's.
template <Kernel K, Primitive... Shapes,
          Policies<ConvolutionField<K, Shapes...>> P = DefaultPolicies, Executor E = ThreadExecutor>
Control<Shapes...> move_across(const ConvolutionField<K, Shapes...>& field, const Report& report,
                               std::size_t point, double threshold, const P& policies = {},
                               const E& executor = {}) {
  detail::require_positive("the threshold", threshold);
  if (point >= report.critical.points.size()) {
    throw InputError("there is no critical point " + std::to_string(point) +
                     "; expected a number below " + std::to_string(report.critical.points.size()));
  }
  const auto analysis = [&](const ConvolutionField<K, Shapes...>& trial) {
    return analyze(trial, policies, executor);
  };
  detail::Controller<K, Shapes...> controller(field, report, point, threshold, analysis);
  if (std::optional<std::string> reason = controller.run()) {
    return {field.skeleton(), {}, report, false, std::move(*reason)};
  }
  const BasicSkeleton<Shapes...>& skeleton = controller.field().skeleton();
  std::vector<std::size_t> origins(skeleton.size());
  std::iota(origins.begin(), origins.end(), std::size_t{0});
  return {skeleton,
          detail::alterations(field.skeleton(), skeleton, origins),
          controller.report(),
          true,
          {}};
}

}  // namespace sinew
