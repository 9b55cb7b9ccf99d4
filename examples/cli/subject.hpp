#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "input.hpp"
#include "progress.hpp"
#include "words.hpp"

namespace cli {

/// A model that is proven at one threshold alone.
struct Subject {
  Input input;
  sinew::Network network;
  std::vector<std::size_t> primitives;  ///< For each link, if the file does not list links.
  bool has_own_field = true;            ///< Whether the network's field is the model's.
  sinew::SkinOptions options;
};

inline sinew::SkinOptions skin_options(const Arguments& arguments, double blend, double threshold) {
  sinew::SkinOptions options{
      .blend = blend, .threshold = threshold, .tolerance = arguments.tolerance};
  options.tolerance_share = arguments.tolerance_share.value_or(options.tolerance_share);
  options.repair = arguments.repair;
  options.min_radius = arguments.min_radius.value_or(0);
  options.triangle_budget = arguments.max_triangles;
  return options;
}

/// Whether the flags ask for something that needs every critical point.
inline bool needs_all_thresholds(const Arguments& arguments) {
  return arguments.proof == "all" || arguments.finder != "certified" || arguments.least_radius ||
         arguments.volume || arguments.common || arguments.flip || arguments.fill;
}

/// A model of primitives is large from 100 on if its links can be meshed one by one, else from
/// 1000.
inline std::optional<Subject> subject_of_model(const Arguments& arguments,
                                               const sinew::Model& model) {
  const std::optional<double> threshold =
      arguments.threshold ? arguments.threshold : model.own_threshold();
  const auto has_at_least = [&](std::size_t primitives) {
    return arguments.proof == "one" || model.skeleton.size() >= primitives;
  };
  std::optional<sinew::LinkedSkeleton> linked;
  if (threshold && has_at_least(100)) {
    linked = sinew::to_network(model.skeleton, {arguments.weld});
  }
  const bool has_own_field = linked && linked->blend && model.kernel == "compact";
  if (!threshold || !linked || (!has_own_field && (!has_at_least(1000) || arguments.repair))) {
    return std::nullopt;
  }
  return Subject{{model, std::nullopt},
                 std::move(linked->network),
                 std::move(linked->primitives),
                 has_own_field,
                 skin_options(arguments, linked->blend.value_or(sinew::default_blend), *threshold)};
}

/// Empty if the input is to be analysed at every threshold.
inline std::optional<Subject> subject_of(const Arguments& arguments, const Input& input) {
  std::optional<Subject> subject;
  if (!needs_all_thresholds(arguments) && input.file && !arguments.s) {
    subject = {input,
               input.file->network,
               {},
               true,
               skin_options(arguments, input.blend, arguments.threshold.value_or(1))};
  } else if (!needs_all_thresholds(arguments)) {
    subject = subject_of_model(arguments, whole_model(arguments, input));
  }
  if (!subject && arguments.proof == "one") {
    throw sinew::InputError(arguments.model +
                            ": --proof one needs a threshold, only points and segments that do not "
                            "overlap, radii and the compact kernel for repair, and no flag that "
                            "searches for a threshold");
  }
  return subject;
}

/// Throws, with what to try instead, if there is no mesh.
inline void require_mesh(const Subject& subject, const sinew::Skin& skin, const std::string& name) {
  const sinew::Surface& surface = skin.surface;
  if (surface.status == sinew::MeshStatus::too_many_triangles) {
    const std::string limit = std::to_string(subject.options.triangle_budget);
    throw sinew::InputError(
        name + ": the mesh would have " +
        (skin.estimated_triangles > static_cast<double>(subject.options.triangle_budget)
             ? "about " + number(skin.estimated_triangles, 2) +
                   " triangles, more than the limit of " + limit
             : "more than " + limit + " triangles") +
        "; expected a larger --max-triangles, --tolerance or --min-radius");
  }
  if (surface.triangles.empty()) {
    throw sinew::InputError(name + ": the threshold " + number(subject.options.threshold, 10) +
                            (surface.trouble ? " is too near a critical value to mesh, at " +
                                                   place(*surface.trouble, 0) +
                                                   "; expected --repair or another --threshold"
                                             : " leaves no solid; expected a lower --threshold"));
  }
}

/// Repair must leave radii that the single precision of an STL file can hold.
inline double least_radius_for(const std::string& output, const sinew::Network& network) {
  double farthest = 0;
  for (const sinew::Network::Node& node : network.nodes) {
    farthest = std::max(farthest, node.position.lpNorm<Eigen::Infinity>());
  }
  return has_extension(output, ".stl") ? 8e-6 * farthest : 0;
}

inline sinew::Skin skin_of(const Arguments& arguments, const Subject& subject) {
  const sinew::ThreadExecutor executor(arguments.threads);
  const sinew::Model& model = subject.input.model;
  const sinew::BuiltInKernel kernel = sinew::named_kernel(model.kernel);
  ProgressLine line;
  sinew::SkinOptions options = subject.options;
  options.monitor = line.monitor();
  options.min_radius =
      std::max(options.min_radius, least_radius_for(arguments.output, subject.network));
  sinew::Skin skin;
  if (subject.input.is_molecule()) {
    skin = sinew::skin_molecule(subject.network, kernel, options, executor);
  } else if (subject.has_own_field) {
    skin = sinew::skin(subject.network, kernel, options, executor);
  } else {
    skin = sinew::skin(subject.network, field_of(model, field_error * options.threshold), options,
                       executor);
  }
  require_mesh(subject, skin, arguments.model);
  for (sinew::Defect& defect : skin.defects) {
    for (std::size_t k = 0; k < defect.primitives.size() && !subject.primitives.empty(); ++k) {
      defect.primitives[k] = subject.primitives[defect.primitives[k]];
    }
  }
  return skin;
}

}  // namespace cli
