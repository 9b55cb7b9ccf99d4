#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "arguments.hpp"
#include "sinew/critical/guided_finder.hpp"
#include "sinew/sinew.hpp"

namespace cli {

/// The model file, with the flags that override it.
inline sinew::Model load_model(const Arguments& arguments) {
  sinew::Model model = sinew::read_model(arguments.model);
  if (arguments.kernel) {
    model.kernel = sinew::kernel_name(*arguments.kernel);
  }
  for (std::size_t k = 0; (arguments.s || arguments.radius) && k < model.skeleton.size(); ++k) {
    const sinew::Style& old = model.skeleton[k].style;
    try {
      model.skeleton.set_style(k, arguments.s ? sinew::Style{*arguments.s, old.weight}
                                              : sinew::Style{.radius = *arguments.radius});
    } catch (const sinew::InputError& error) {
      throw sinew::InputError(arguments.model + ":" + std::to_string(model.lines.at(k)) +
                              ": with " + (arguments.s ? "--s, " : "--radius, ") + error.what());
    }
  }
  if (arguments.radius) {
    model.threshold.reset();  // A radius holds at threshold 1.
  }
  if (const std::vector<double>& box = arguments.box; !box.empty()) {
    model.skeleton.confine(
        {sinew::Vector3(box[0], box[1], box[2]), sinew::Vector3(box[3], box[4], box[5])});
  }
  return model;
}

/// The same, for a command that needs every plane to have a box.
inline sinew::Model load_bounded_model(const Arguments& arguments) {
  sinew::Model model = load_model(arguments);
  for (std::size_t k = 0; k < model.skeleton.size(); ++k) {
    const auto* plane = std::get_if<sinew::Plane>(&model.skeleton[k].shape);
    if (plane != nullptr && !plane->box) {
      throw sinew::InputError(
          arguments.model + ":" + std::to_string(model.lines.at(k)) +
          ": the plane is unbounded; expected a 'box' line before it, or --box");
    }
  }
  return model;
}

using Field = decltype(sinew::make_field(sinew::Skeleton(), sinew::BuiltInKernel()));

inline Field field_of(const sinew::Model& model) {
  return sinew::make_field(model.skeleton, sinew::named_kernel(model.kernel));
}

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
