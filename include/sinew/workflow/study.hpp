#pragma once

#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/field/any_field.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/surface.hpp"
#include "sinew/recommend/influence.hpp"
#include "sinew/recommend/report.hpp"
#include "sinew/workflow/input.hpp"

// From an Input with a skeleton to its analysis, repair or mesh. Each function throws InputError,
// with what to try instead, if the input or an option cannot be used.

namespace sinew {

enum class Proof {
  automatic,  ///< One for links, molecules and large models, unless an option needs all.
  all,        ///< Find every critical point, and so the topology at every threshold.
  one,        ///< Prove the topology at one threshold, by meshing it.
};

struct StudyOptions {
  /// At most one of these three chooses the threshold. By default it is the model's own, else the
  /// recommended one, else the fallback.
  std::optional<double> threshold{};
  std::optional<double> least_radius{};  ///< As in `threshold_for_radius`.
  std::optional<double> volume{};        ///< As in `threshold_for_volume`.

  bool repair = false;  ///< Whether first to change widths until the topology matches.

  Proof proof = Proof::automatic;
  bool guided = false;                  ///< Whether to use GuidedFinder, which needs Boost.
  std::optional<std::size_t> budget{};  ///< As in CertifiedFinder.

  /// The largest distance between the mesh and the true surface: as a length, or as a share of the
  /// local radius, up to 0.1. A primitive without a radius counts 1 / s.
  std::optional<double> tolerance{};
  std::optional<double> tolerance_share{};

  std::optional<std::size_t> max_triangles{};  ///< A larger mesh is refused.
  Monitor monitor{};
};

/// At most one of these, in place of changing the widths near each defect.
struct RepairChoice {
  bool common = false;                ///< As RepairMode::common.
  std::optional<std::size_t> flip{};  ///< The critical point for `move_across`.
  bool fill = false;                  ///< As `fill_voids`.
};

/// How a workflow ended.
struct Verdict {
  /// The aim is met, and for a skeleton that is proven; otherwise the command exits with 3. A solid
  /// may differ from its skeleton only at a `threshold` of the caller's, without `repair`.
  bool done = false;

  bool certified = false;  ///< The mesh and its Betti numbers are proven; or with none, the search.
  bool stopped = false;    ///< The monitor asked to stop, so there is no result.
  std::string trouble;     ///< What is not proven, or does not match, if anything.
  std::vector<std::string> warnings;  ///< The input's, then the workflow's own.
};

struct Study : Verdict {
  std::size_t primitives = 0;  ///< Of the input.

  /// After repair. At one threshold, only `repair_input` and `study_input` make its skeleton.
  Model model;
  std::optional<AnyField> field;  ///< The model's. At one threshold, only `study_input` makes it.

  std::optional<double> threshold;
  bool matches = false;    ///< The solid there has the skeleton's topology, or is a molecule.
  Betti skeleton_betti{};  ///< Not for a molecule at one threshold.

  /// At `threshold`. They name the primitives of `model` if there is a report, else the input's.
  std::vector<Defect> defects;

  Surface surface;  ///< From `mesh_input`, and from any proof at one threshold.
  Measures measures;
  std::optional<double> tolerance_share;  ///< As it was kept to.

  // If every threshold was analysed:
  std::optional<Report> report;
  std::optional<Interval> interval;  ///< The one that holds `threshold`, if that is known.
  std::vector<Alteration> changes;   ///< What repair did.

  // If not:
  Network network;              ///< The input as links, before repair.
  std::optional<double> blend;  ///< If the field is that of those links.
  double changed_share = 0;     ///< Of the length, on which repair changed the radius.
};

namespace detail::workflow {

enum class Goal { analysis, repair, threshold, mesh };

struct Request {
  Goal goal = Goal::threshold;
  StudyOptions options{};
  RepairChoice choice{};
  std::filesystem::path output{};
};

Study study(const Input& input, Request request, const ExecutorView& executor);

Surface surface_of(const Study& study, const StudyOptions& options, const ExecutorView& executor);

}  // namespace detail::workflow

/// As `sinew analyze`. With a report, it is done if a threshold is recommended and proven.
template <Executor E = ThreadExecutor>
Study analyze_input(const Input& input, const StudyOptions& options = {}, const E& executor = {}) {
  return detail::workflow::study(input, {detail::workflow::Goal::analysis, options},
                                 detail::ExecutorView(executor));
}

/// As `sinew repair`, which then gives the study's model to `write_model`.
template <Executor E = ThreadExecutor>
Study repair_input(const Input& input, const StudyOptions& options = {},
                   const RepairChoice& choice = {}, const E& executor = {}) {
  return detail::workflow::study(input, {detail::workflow::Goal::repair, options, choice},
                                 detail::ExecutorView(executor));
}

/// As `sinew mesh`. It writes the mesh to `output` unless that is empty. For STL, repair at one
/// threshold leaves no radius too small for single precision. Throws WriteError too.
template <Executor E = ThreadExecutor>
Study mesh_input(const Input& input, const std::filesystem::path& output,
                 const StudyOptions& options = {}, const E& executor = {}) {
  return detail::workflow::study(input, {detail::workflow::Goal::mesh, options, {}, output},
                                 detail::ExecutorView(executor));
}

/// The model, field and threshold that `mesh_input` would use, for other stages to go on with. It
/// makes a mesh only if the proof is at one threshold.
template <Executor E = ThreadExecutor>
Study study_input(const Input& input, const StudyOptions& options = {}, const E& executor = {}) {
  return detail::workflow::study(input, {detail::workflow::Goal::threshold, options},
                                 detail::ExecutorView(executor));
}

/// The mesh for a result of `study_input`: its own, else one that is made with the options'
/// tolerance, limit and monitor.
template <Executor E = ThreadExecutor>
Surface surface_of(const Study& study, const StudyOptions& options = {}, const E& executor = {}) {
  return detail::workflow::surface_of(study, options, detail::ExecutorView(executor));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/workflow/detail/study.ipp"
#endif
