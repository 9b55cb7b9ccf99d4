#pragma once

#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sinew/field/convolution_field.hpp"
#include "sinew/kernel/named_kernel.hpp"
#include "sinew/network/skin.hpp"
#include "sinew/network/to_skeleton.hpp"
#include "sinew/workflow/results.hpp"

namespace sinew::detail::workflow {

/// A flag's name, and whether it was given.
using Flag = std::pair<std::string_view, bool>;

inline void warn_unused(std::vector<std::string>& warnings, std::initializer_list<Flag> flags,
                        std::string_view reason) {
  for (const auto& [name, is_given] : flags) {
    if (is_given) {
      warnings.push_back(std::string(name).append(" has no effect: ").append(reason));
    }
  }
}

inline void require_one_of(std::initializer_list<Flag> flags) {
  std::string first;
  for (const auto& [name, is_given] : flags) {
    if (is_given && !first.empty()) {
      throw InputError(first.append(" excludes ").append(name) + "; expected only one of them");
    }
    first = is_given ? name : first;
  }
}

inline std::string place_of_primitive(const Input& input, std::size_t k) {
  const std::vector<int>& lines = input.model.lines;
  return input.name + (lines.empty() ? "" : ":" + std::to_string(lines.at(k)));
}

inline void require_skeleton(const Input& input) {
  if (!input.has_skeleton()) {
    throw InputError(input.name + ": this is a solid; expected a model, links or atoms");
  }
}

/// The input as primitives, whatever its format.
inline Model model_of(const Input& input) {
  Model model = input.model;
  if (input.is_network()) {
    const BuiltInKernel kernel = named_kernel(model.kernel);
    const bool follows_radii = input.kind == InputKind::links && !input.options.s;
    model.skeleton =
        to_skeleton(follows_radii ? calibrated(input.network, kernel, input.blend) : input.network,
                    kernel, input.blend);
  }
  return model;
}

using ModelField = decltype(make_field(Skeleton(), BuiltInKernel()));

inline ModelField field_of(const Model& model, double tolerance = 0) {
  return make_field(model.skeleton, named_kernel(model.kernel), TreeSum{tolerance});
}

}  // namespace sinew::detail::workflow
