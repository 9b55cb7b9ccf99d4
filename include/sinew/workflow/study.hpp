#pragma once

#include <filesystem>
#include <vector>

#include "sinew/workflow/detail/request.hpp"
#include "sinew/workflow/input.hpp"

// From an Input with a skeleton to its analysis, repair or mesh. Each function throws InputError,
// with what to try instead, if the input or an option cannot be used.

namespace sinew {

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

/// The labels for a mesh at any threshold of a study that has a report. They name the input's nodes
/// or primitives.
template <Executor E = ThreadExecutor>
std::vector<FaceLabel> labels_of(const Mesh& mesh, const Input& input, const Study& study,
                                 const E& executor = {}) {
  return detail::workflow::labels_of(mesh, input, study, detail::ExecutorView(executor));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/workflow/detail/study.ipp"
#endif
