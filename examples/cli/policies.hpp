#pragma once

#include <optional>

#include "input.hpp"
#include "sinew/critical/guided_finder.hpp"

namespace cli {

inline sinew::DefaultPolicies policies_of(const Arguments& arguments) {
  sinew::DefaultPolicies policies;
  policies.finder.budget = arguments.budget.value_or(policies.finder.budget);
  policies.analyzer.budget = policies.finder.budget;
  policies.topology.weld_tolerance = arguments.weld;
  return policies;
}

struct GuidedPolicies : sinew::DefaultPolicies {
  sinew::GuidedFinder finder;
};

inline sinew::Report run_analysis(const Field& field, const Arguments& arguments,
                                  const sinew::ThreadExecutor& executor) {
  if (arguments.finder == "guided") {
    return sinew::analyze(field, GuidedPolicies{policies_of(arguments), {}}, executor);
  }
  return sinew::analyze(field, policies_of(arguments), executor);
}

/// The user's, else the model's own, else the best that the analysis found.
inline double choose_threshold(const Arguments& arguments, const sinew::Model& model,
                               const sinew::Report& report) {
  if (const std::optional<double> given =
          arguments.threshold ? arguments.threshold : model.own_threshold()) {
    return *given;
  }
  if (const auto& choice = report.recommended ? report.recommended : report.fallback) {
    return choice->threshold;
  }
  throw sinew::InputError(arguments.model + ": no threshold could be chosen; give --threshold");
}

}  // namespace cli
