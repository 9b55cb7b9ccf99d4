#pragma once

#include <cstddef>

#include "arguments.hpp"
#include "sinew/sinew.hpp"

namespace cli {

/// The model file, with the flags that override it.
inline sinew::Model load_model(const Arguments& arguments) {
  sinew::Model model = sinew::read_model(arguments.model);
  if (arguments.kernel) {
    model.kernel = sinew::kernel_name(*arguments.kernel);
  }
  for (std::size_t k = 0; arguments.s && k < model.skeleton.size(); ++k) {
    sinew::Style style = model.skeleton[k].style;
    style.s = *arguments.s;
    model.skeleton.set_style(k, style);
  }
  return model;
}

template <sinew::SkeletonField F>
sinew::Report run_analysis(const F& field, const Arguments& arguments,
                           const sinew::ThreadExecutor& executor) {
  sinew::DefaultPolicies policies;
  policies.finder.budget = arguments.budget.value_or(policies.finder.budget);
  policies.analyzer.budget = policies.finder.budget;
  policies.topology.weld_tolerance = arguments.weld;
  return sinew::analyze(field, policies, executor);
}

}  // namespace cli
