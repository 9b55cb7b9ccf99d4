#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/io/detail/input_place.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/radii.hpp"
#include "sinew/network/detail/field_maker.hpp"
#include "sinew/network/molecule.hpp"
#include "sinew/network/skin.hpp"
#include "sinew/network/to_network.hpp"
#include "sinew/skeleton/detail/strut.hpp"
#include "sinew/workflow/detail/common.hpp"
#include "sinew/workflow/detail/request.hpp"

// Whether an input is proven at one threshold alone, and that proof.

namespace sinew::detail::workflow {

inline bool needs_all_thresholds(const Request& request) {
  const StudyOptions& options = request.options;
  return options.proof == Proof::all || options.guided || options.least_radius || options.volume ||
         request.choice.common || request.choice.flip || request.choice.fill;
}

/// The input as links, unless it is to be analysed at every threshold. A model is large from 100
/// primitives on if its links can be meshed one by one, else from 1000. Only links can be moved
/// or cut.
inline std::optional<LinkedSkeleton> links_to_prove(const Input& input, const Request& request) {
  if (needs_all_thresholds(request)) {
    return std::nullopt;
  }
  if (input.is_network()) {
    return LinkedSkeleton{input.network, {}, input.blend};
  }
  const Model& model = input.model;
  const StudyOptions& options = request.options;
  const auto has_at_least = [&](std::size_t primitives) {
    return options.proof == Proof::one || model.skeleton.size() >= primitives;
  };
  const bool is_cut = options.ends != EndStyle::round;
  if ((!options.threshold && !model.own_threshold()) ||
      !(has_at_least(100) || options.move || is_cut)) {
    return std::nullopt;
  }
  std::optional<LinkedSkeleton> linked = to_network(model.skeleton, {input.options.weld});
  if (!linked || (linked->blend && model.kernel == "compact")) {
    return linked;
  }
  linked->blend.reset();
  return has_at_least(1000) && !options.repair && !is_cut ? linked : std::nullopt;
}

/// The least radius that the output can hold. STL has only single precision.
inline double least_radius_for(const std::filesystem::path& output, const Network& network) {
  double farthest = 0;
  for (const Network::Node& node : network.nodes) {
    farthest = std::max(farthest, node.position.cwiseAbs().maxCoeff());
  }
  return extension_of(output) == ".stl" ? 8e-6 * farthest : 0;
}

/// Raises the radii that the output cannot hold, such as that of a needle's tip, if that changes
/// the volume by little. Otherwise it is for the writer to refuse what it must.
inline void raise_needles(const std::filesystem::path& output, Study& study) {
  const double least = least_radius_for(output, study.network);
  double volume = 0;
  double added = 0;
  for (const Strut& strut : struts_of(study.network)) {
    const Strut raised{
        strut.a, strut.b, {std::max(strut.radii[0], least), std::max(strut.radii[1], least)}};
    volume += strut.volume();
    added += strut.thinnest() < least ? raised.volume() - strut.volume() : 0;
  }
  if (added > 0 && added < 0.02 * volume) {
    for (const std::string& line : complete_radii(study.network, {.min_radius = least})) {
      study.warnings.push_back(line + ", the least that STL's single precision holds here");
    }
  }
}

inline SkinOptions skin_options(const Input& input, const Request& request, const Study& study) {
  const StudyOptions& given = request.options;
  SkinOptions options{
      .blend = study.blend.value_or(default_blend),
      .threshold = given.threshold.value_or(input.model.own_threshold().value_or(1)),
      .tolerance = given.tolerance,
      .repair = given.repair,
      .monitor = given.monitor,
      .move = given.move,
      .calibrate = input.is_network(),
      .shape = given.shape,
      .labels = given.labels,
      .ends = given.ends,
      .end_nodes = given.end_nodes};
  options.repair_budget = given.budget.value_or(options.repair_budget);
  options.max_harm = given.max_harm.value_or(options.max_harm);
  if (given.least_share) {
    require_between("--least-share", *given.least_share, 1e-4, 1);
    options.least_share_for_contacts = options.least_share_with_move = *given.least_share;
    options.least_share_for_loops = given.least_share;
  }
  options.tolerance_share = given.tolerance_share.value_or(options.tolerance_share);
  options.triangle_budget = given.max_triangles.value_or(options.triangle_budget);
  options.min_radius = std::max(input.options.min_radius.value_or(0),
                                least_radius_for(request.output, study.network));
  return options;
}

inline void require_mesh(const Skin& skin, const SkinOptions& options, const std::string& name) {
  const Surface& surface = skin.surface;
  if (surface.status == MeshStatus::stopped) {
    throw Stopped();
  }
  if (surface.status == MeshStatus::too_many_triangles) {
    const std::string limit = std::to_string(options.triangle_budget);
    throw InputError(name + ": the mesh would have " +
                     (skin.estimated_triangles > static_cast<double>(options.triangle_budget)
                          ? "about " + to_text(skin.estimated_triangles, 2) +
                                " triangles, more than the limit of " + limit
                          : "more than " + limit + " triangles") +
                     "; expected a larger --max-triangles, --tolerance" +
                     (options.shape.max_edge < infinity ? ", --max-edge" : "") +
                     " or --min-radius");
  }
  if (surface.triangles.empty()) {
    throw InputError(name + ": the threshold " + to_text(options.threshold, 10) +
                     (surface.trouble ? " is too near a critical value to mesh, at " +
                                            to_text(*surface.trouble) +
                                            "; expected --repair or another --threshold"
                                      : " leaves no solid; expected a lower --threshold"));
  }
}

inline void warn_at_one_threshold(const Input& input, const StudyOptions& options, Study& study) {
  warn_unused(
      study.warnings,
      {{"--budget", options.budget && (!options.repair || input.kind == InputKind::molecule)}},
      "at one threshold there is no search for critical points");
  warn_unused(study.warnings, {{"--least-share", options.least_share && !options.repair}},
              "there is no repair");
  warn_unused(study.warnings, {{"--max-harm", options.max_harm && !options.move}},
              "it limits --move");
  warn_unused(study.warnings, {{"--weld", input.kind == InputKind::molecule && input.options.weld}},
              "a molecule has no links");
  warn_unused(study.warnings, {{"repair", input.kind == InputKind::molecule && options.repair}},
              "a molecule has no topology to match");
}

inline void warn_of_shape(const Skin& skin, const SkinOptions& options, Study& study) {
  constexpr double large_departure = 0.35;
  if (skin.departure && skin.departure->share > large_departure && options.threshold == 1) {
    study.warnings.push_back(
        "at " + to_text(skin.departure->position) + " the skin lies " +
        to_text(100 * skin.departure->share, 2) + "% of the radius " +
        (skin.departure->is_outward
             ? "outside the spheres swept along the links; a smaller --blend follows them better"
             : "inside the spheres swept along the links"));
  }
  if (!skin.parted_joints.empty()) {
    study.warnings.push_back("repair has parted " + count_of(skin.parted_joints.size(), "contact") +
                             " where an end nearly meets a centre line; without it, " +
                             describe(skin.parted_joints.front()));
  }
}

inline std::size_t primitives_in(const Network& network) {
  const auto has_ball = [](const Network::Node& node) { return node.ball > 0; };
  const auto balls = std::count_if(network.nodes.begin(), network.nodes.end(), has_ball);
  return network.links.size() + network.faces.size() + static_cast<std::size_t>(balls);
}

inline Skin skin_of(const Input& input, const SkinOptions& options, const Study& study,
                    const ExecutorView& executor) {
  const BuiltInKernel kernel = named_kernel(input.model.kernel);
  if (input.kind == InputKind::molecule) {
    return skin_molecule(study.network, kernel, options, executor);
  }
  return study.field ? sinew::skin(study.network, *study.field, options, executor)
                     : sinew::skin(study.network, kernel, options, executor);
}

inline void prove_one_threshold(const Input& input, LinkedSkeleton linked, const Request& request,
                                const ExecutorView& executor, Study& study) {
  warn_at_one_threshold(input, request.options, study);
  study.network = std::move(linked.network);
  for (Network::Node& node : study.network.nodes) {
    node.is_flat = node.is_flat && request.goal != Goal::repair && request.goal != Goal::threshold;
  }
  study.blend = linked.blend;
  if (study.blend) {
    raise_needles(request.output, study);
  }
  study.primitives =
      input.is_network() ? primitives_in(study.network) : input.model.skeleton.size();
  const SkinOptions options = skin_options(input, request, study);
  study.threshold = options.threshold;
  study.model = {{}, input.model.kernel, options.threshold, {}};
  require_positive("the threshold", options.threshold);
  if (!study.blend) {
    study.model = input.model;
    study.field.emplace(field_of(study.model, field_share * options.threshold));
  }

  Skin skin = skin_of(input, options, study, executor);
  require_mesh(skin, options, input.name);
  warn_of_shape(skin, options, study);
  if (study.blend && (request.goal == Goal::repair || request.goal == Goal::threshold)) {
    study.model.skeleton =
        to_skeleton(skin.network, named_kernel(input.model.kernel), options.blend);
  }
  if (!study.field && request.goal == Goal::threshold) {
    study.field.emplace(field_of(study.model, field_share * options.threshold));
  }
  if (request.goal == Goal::repair) {
    study.repaired = skin.network;
  }
  for (Defect& defect : skin.defects) {
    for (std::size_t k = 0; k < defect.primitives.size() && !linked.primitives.empty(); ++k) {
      defect.primitives[k] = linked.primitives[defect.primitives[k]];
    }
  }
  for (FaceLabel& label : skin.labels) {
    if (label.link >= 0 && !linked.primitives.empty()) {
      label.node =
          static_cast<std::int64_t>(linked.primitives[static_cast<std::size_t>(label.link)]);
    }
  }
  study.labels = std::move(skin.labels);
  study.types = std::move(skin.types);
  study.ends = std::move(skin.ends);
  study.round_ends = std::move(skin.round_ends);
  study.matches = skin.matches();
  study.certified = skin.surface.status == MeshStatus::certified;
  study.skeleton_betti = skin.network_betti;
  study.tolerance_share = skin.tolerance_share;
  study.changed_share = skin.changed_share;
  study.departure = skin.departure;
  study.harm = std::move(skin.harm);
  study.defects = std::move(skin.defects);
  study.surface = std::move(skin.surface);
  study.surface.tolerance = options.tolerance.value_or(infinity);
  study.measures = skin.measures;
}

}  // namespace sinew::detail::workflow
