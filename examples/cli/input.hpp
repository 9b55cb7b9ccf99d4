#pragma once

#include <cstddef>
#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "arguments.hpp"
#include "paths.hpp"
#include "sinew/sinew.hpp"
#include "three_mf.hpp"
#include "words.hpp"

namespace cli {

/// The file, with the flags that override it.
struct Input {
  /// For a file of links or atoms, its skeleton is made only by `whole_model`.
  sinew::Model model;
  std::optional<sinew::NetworkFile> file;
  double blend = sinew::default_blend;

  [[nodiscard]] bool is_molecule() const { return file && file->molecule; }
};

inline std::optional<sinew::NetworkFile> read_links(const std::string& path) {
  if (has_extension(path, ".3mf")) {
    return read_3mf(path);
  }
  return sinew::network_format(path) ? std::optional(sinew::read_network(path)) : std::nullopt;
}

/// With --s, the radii are not used.
inline void settle_radii(const Arguments& arguments, sinew::NetworkFile& file) {
  try {
    if (arguments.s) {
      sinew::complete_radii(file.network, {.radius = 1});
      return;
    }
    for (std::string& warning :
         sinew::complete_radii(file.network, {arguments.radius, arguments.min_radius})) {
      file.warnings.push_back(std::move(warning));
    }
  } catch (const sinew::InputError& error) {
    throw sinew::InputError(arguments.model + ": " + error.what());
  }
}

inline std::string place_in(const Arguments& arguments, const sinew::Model& model, std::size_t k) {
  return arguments.model + (model.lines.empty() ? "" : ":" + std::to_string(model.lines.at(k)));
}

inline void restyle(const Arguments& arguments, sinew::Model& model) {
  for (std::size_t k = 0; k < model.skeleton.size(); ++k) {
    sinew::Style style = model.skeleton[k].style;
    if (arguments.s) {
      style = {*arguments.s, style.weight};
    } else if (arguments.radius) {
      style = {.radius = *arguments.radius, .blend = style.blend};
    }
    style.blend = style.radius.empty() ? style.blend : arguments.blend.value_or(style.blend);
    try {
      model.skeleton.set_style(k, style);
    } catch (const sinew::InputError& error) {
      const std::string other = arguments.radius ? "--radius" : "--blend";
      const std::string flag = arguments.s ? "--s" : other;
      throw sinew::InputError(place_in(arguments, model, k) + ": with " + flag + ", " +
                              error.what());
    }
  }
  if (arguments.radius) {
    model.threshold.reset();  // A radius holds at threshold 1.
  }
}

inline Input load(const Arguments& arguments) {
  Input input{.model = {}, .file = read_links(arguments.model)};
  if (input.file) {
    settle_radii(arguments, *input.file);
    if (!arguments.has_warned) {
      print_warnings(arguments.model, input.file->warnings);
    }
    input.blend =
        arguments.blend.value_or(input.is_molecule() ? sinew::molecule_blend : input.blend);
    const std::string for_links = arguments.s ? "cauchy" : "compact";
    input.model.kernel = input.is_molecule() ? "gaussian" : for_links;
  } else {
    input.model = sinew::read_model(arguments.model);
    restyle(arguments, input.model);
  }
  if (arguments.kernel) {
    input.model.kernel = sinew::kernel_name(*arguments.kernel);
  }
  if (const std::vector<double>& box = arguments.box; !box.empty()) {
    input.model.skeleton.confine(
        {sinew::Vector3(box[0], box[1], box[2]), sinew::Vector3(box[3], box[4], box[5])});
  }
  return input;
}

/// The input as primitives, whatever its format.
inline sinew::Model whole_model(const Arguments& arguments, Input input) {
  if (input.file) {
    input.model.skeleton = sinew::to_skeleton(input.file->network,
                                              sinew::named_kernel(input.model.kernel), input.blend);
    if (arguments.s) {
      restyle(arguments, input.model);
    }
  }
  return std::move(input.model);
}

/// The same, for a command that needs every plane to have a box.
inline sinew::Model bounded_model(const Arguments& arguments, Input input) {
  sinew::Model model = whole_model(arguments, std::move(input));
  for (std::size_t k = 0; k < model.skeleton.size(); ++k) {
    const auto* plane = std::get_if<sinew::Plane>(&model.skeleton[k].shape);
    if (plane != nullptr && !plane->box) {
      throw sinew::InputError(
          place_in(arguments, model, k) +
          ": the plane is unbounded; expected a 'box' line before it, or --box");
    }
  }
  return model;
}

using Field = decltype(sinew::make_field(sinew::Skeleton(), sinew::BuiltInKernel()));

/// The error that a sum over a tree may have, as a share of the threshold.
inline constexpr double field_error = sinew::detail::field_share;

inline Field field_of(const sinew::Model& model, double tolerance = 0) {
  return sinew::make_field(model.skeleton, sinew::named_kernel(model.kernel),
                           sinew::TreeSum{tolerance});
}

}  // namespace cli
