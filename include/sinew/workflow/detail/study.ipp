#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/io/write_mesh.hpp"
#include "sinew/network/label_faces.hpp"
#include "sinew/workflow/detail/all_thresholds.hpp"
#include "sinew/workflow/detail/for_solvers.hpp"
#include "sinew/workflow/detail/one_threshold.hpp"
#include "sinew/workflow/detail/stand_in_proof.hpp"
#include "sinew/workflow/detail/verdict.hpp"
#include "sinew/workflow/study.hpp"

namespace sinew::detail::workflow {

/// Refuses options that exclude each other, and adds those that others imply.
inline void complete(Request& request) {
  StudyOptions& options = request.options;
  const RepairChoice& choice = request.choice;
  require_one_of({{"--threshold", options.threshold.has_value()},
                  {"--least-radius", options.least_radius.has_value()},
                  {"--volume", options.volume.has_value()}});
  require_one_of({{"--tolerance", options.tolerance.has_value()},
                  {"--tolerance-share", options.tolerance_share.has_value()}});
  require_one_of(
      {{"--common", choice.common}, {"--flip", choice.flip.has_value()}, {"--fill", choice.fill}});
  if (!request.output.empty()) {
    mesh_format(request.output);  // Refuses a wrong extension before the work, not after.
  }
  options.repair = options.repair || options.move || request.goal == Goal::repair;
  if (request.goal == Goal::analysis && options.threshold && options.proof == Proof::automatic) {
    options.proof = Proof::one;
  }
}

inline void warn_at_all_thresholds(const Request& request, Study& study) {
  const StudyOptions& options = request.options;
  if (request.goal == Goal::analysis || request.goal == Goal::repair) {
    warn_unused(study.warnings,
                {{"--tolerance", options.tolerance.has_value()},
                 {"--tolerance-share", options.tolerance_share.has_value()},
                 {"--max-triangles", options.max_triangles.has_value()}},
                "every threshold is analysed, which takes no mesh");
    warn_unused(study.warnings,
                {{"--threshold", options.threshold && !options.repair},
                 {"--least-radius", options.least_radius.has_value()},
                 {"--volume", options.volume.has_value()}},
                "every threshold is analysed, and none is chosen");
  }
  warn_unused(study.warnings,
              {{"--move", options.move},
               {"--least-share", options.least_share.has_value()},
               {"--max-harm", options.max_harm.has_value()}},
              "it is for links, or for points and segments with radii and the compact kernel, "
              "proven at one threshold");
  warn_unused(study.warnings, {{"--finder", options.guided && options.repair}},
              "repair needs the certified finder");
  if (options.guided && options.budget && !options.repair) {
    study.warnings.emplace_back("--budget limits only the sweep: the guided finder has no budget");
  }
}

inline void prove(const Input& input, const Request& request, const ExecutorView& executor,
                  Study& study) {
  const StudyOptions& options = request.options;
  if (std::optional<LinkedSkeleton> linked = links_to_prove(input, request)) {
    prove_one_threshold(input, std::move(*linked), request, executor, study);
    judge(study, options);
    return;
  }
  if (options.ends != EndStyle::round) {
    throw InputError(input.name +
                     ": --ends needs links, or points and segments with radii and the compact "
                     "kernel; expected those, and no flag that searches for a threshold");
  }
  if (options.proof == Proof::one) {
    throw InputError(input.name +
                     ": --proof one needs a threshold, only points and segments that do not "
                     "overlap and have no stretch, radii and the compact kernel for repair, and no "
                     "flag that searches "
                     "for a threshold");
  }
  warn_at_all_thresholds(request, study);
  AllThresholds(input, request, executor, study).run();
  if (request.goal == Goal::threshold) {
    judge(study, options);
  } else if (request.goal == Goal::mesh) {
    add_mesh(study, options, executor);
    if (!options.tolerance && !options.tolerance_share &&
        study.surface.tolerance > 0.02 * study.field.value().coarsest_size()) {
      study.warnings.push_back(
          "the threshold is so faint that the surface is almost at the kernel's rim, so the mesh "
          "is proven only within " +
          to_text(study.surface.tolerance, 3));
    }
    if (options.tolerance_share) {
      study.tolerance_share = std::min(*options.tolerance_share, largest_tolerance_share);
    }
  }
}

/// A width, unlike a radius, is no measurement.
inline void warn_of_harm(const Input& input, const StudyOptions& options, Study& study) {
  if (study.harm && study.harm->position && study.harm->least_share < 0.4999 &&
      (input.is_network() || input.model.skeleton.has_radii())) {
    study.warnings.push_back(
        "repair has left " + to_text(100 * study.harm->least_share, 2) +
        "% of a radius; its worst change is at " + to_text(*study.harm->position) +
        (options.move ? "" : "; --move bends links apart and keeps their radii"));
  }
}

inline void warn_of_lost_caps(const Input& input, const Request& request, Study& study) {
  if ((needs_all_thresholds(request) || request.goal == Goal::repair ||
       request.goal == Goal::threshold) &&
      std::ranges::any_of(input.network.nodes, &Network::Node::is_flat)) {
    study.warnings.emplace_back(
        "butt caps are flat only in a mesh at one threshold; the field is round there");
  }
}

SINEW_INLINE Study study(const Input& input, Request request, const ExecutorView& executor) {
  require_skeleton(input);
  complete(request);
  return unless_stopped<Study>([&] {
    Study result;
    result.warnings = input.warnings;
    if (request.options.tolerance_share > largest_tolerance_share) {
      result.warnings.push_back("--tolerance-share is taken as " +
                                to_text(largest_tolerance_share) +
                                ", the largest that the proof gains from");
    }
    warn_of_lost_caps(input, request, result);
    complete_for_solvers(input, request, result);
    prove(input, request, executor, result);
    if (!result.surface.triangles.empty()) {
      judge_for_solvers(input, request.options, executor, result);
    }
    warn_of_harm(input, request.options, result);
    if (!request.output.empty()) {
      write_mesh(request.output, result.surface, {result.labels, input.unit, input.options.packed});
    }
    return result;
  });
}

SINEW_INLINE std::vector<FaceLabel> labels_of(const Mesh& mesh, const Input& input,
                                              const Study& study, const ExecutorView& executor) {
  if (input.is_network()) {
    return label_faces(mesh, input.network, input.network, executor);
  }
  std::vector<FaceLabel> labels = label_faces(mesh, study.model.skeleton, executor);
  for (FaceLabel& label : labels) {
    if (const auto part = static_cast<std::size_t>(label.node); part < study.origins.size()) {
      label.node = static_cast<std::int64_t>(study.origins[part]);
    }
  }
  return labels;
}

/// The mesh of a stand-in, if one is needed and proven. Its errors are those from the true surface.
inline std::optional<Surface> surface_near_rim(const Model& model, const FieldView& field,
                                               double threshold, const MeshOptions& options,
                                               const ExecutorView& executor) {
  const std::optional<StandIn> stand_in = stand_in_for(model, threshold);
  if (!stand_in) {
    return std::nullopt;
  }
  const AnyField widened(field_of(stand_in->model));
  const StandInProof proof(field, widened, *stand_in, threshold);
  if (!proof.passes(executor)) {
    return std::nullopt;
  }
  Surface surface = polygonize(widened, threshold, options, executor);
  surface.tolerance += proof.step();
  surface.error += proof.step();
  for (double& error : surface.errors) {
    error += proof.step();
  }
  return surface;
}

SINEW_INLINE Surface surface_of(const Study& study, const StudyOptions& options,
                                const ExecutorView& executor) {
  if (!study.report) {
    return study.surface;
  }
  if (!study.threshold || !study.field) {
    throw InputError("the study has no threshold; expected a result of study_input");
  }
  const MeshOptions meshing = mesh_options(study.model, options);
  std::optional<Surface> near_rim;
  const std::vector<Interval>& intervals = study.report->sweep.intervals;
  const bool is_faint = !intervals.empty() && *study.threshold < 1e-3 * intervals.back().upper;
  if (is_faint && !options.tolerance && !options.tolerance_share) {
    near_rim = surface_near_rim(study.model, *study.field, *study.threshold, meshing, executor);
  }
  Surface surface = near_rim ? std::move(*near_rim)
                             : polygonize(*study.field, *study.threshold, meshing, executor);
  if (surface.status == MeshStatus::too_many_triangles) {
    throw InputError(
        "the tolerance " + to_text(surface.tolerance) + " needs more than " +
        std::to_string(meshing.triangle_budget) + " triangles; expected a larger --tolerance" +
        (options.shape.max_edge < infinity ? ", --max-edge" : "") + " or --max-triangles");
  }
  if (surface.status == MeshStatus::too_many_cells && is_faint && !near_rim &&
      stand_in_for(study.model, *study.threshold)) {
    throw InputError("at the threshold " + to_text(*study.threshold, 10) +
                     " the surface is too near the kernel's rim to mesh; expected no tolerance, "
                     "more even weights or a higher threshold");
  }
  if (surface.triangles.empty() && surface.status != MeshStatus::stopped) {
    const std::string problem =
        surface.trouble ? " is too near a critical value to mesh, at " + to_text(*surface.trouble)
                        : " leaves no solid";
    throw InputError("the threshold " + to_text(*study.threshold, 10) + problem + "; " +
                     study.report->safe_intervals(*study.threshold));
  }
  return surface;
}

}  // namespace sinew::detail::workflow
