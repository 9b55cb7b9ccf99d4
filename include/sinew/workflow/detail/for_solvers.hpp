#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/write_mesh.hpp"
#include "sinew/workflow/detail/common.hpp"
#include "sinew/workflow/detail/request.hpp"

// Labels, cut ends and the shape of triangles: whether they can be had, and whether they were.

namespace sinew::detail::workflow {

inline bool writes(const Request& request, MeshFormat format) {
  return !request.output.empty() && mesh_format(request.output) == format;
}

inline void complete_for_solvers(const Input& input, Request& request, Study& study) {
  StudyOptions& options = request.options;
  if (!options.end_nodes.empty() && options.ends == EndStyle::round) {
    throw InputError("--end-nodes chooses ends to cut; expected --ends flat or --ends open too");
  }
  if (writes(request, MeshFormat::smesh) && options.ends == EndStyle::open) {
    throw InputError("TetGen fills only a closed surface; expected --ends flat for .smesh");
  }
  if (options.labels && writes(request, MeshFormat::stl)) {
    study.warnings.emplace_back("STL has no place for --labels; every other format has");
  }
  if (input.kind == InputKind::molecule && options.ends != EndStyle::round) {
    warn_unused(study.warnings, {{"--ends", true}}, "a molecule has no ends");
    options.ends = EndStyle::round;
  }
  options.labels =
      options.labels || (writes(request, MeshFormat::smesh) && options.ends == EndStyle::flat);
}

inline void warn_of_round_ends(Study& study) {
  constexpr std::size_t most = 12;
  std::map<std::string, std::vector<std::int64_t>> by_reason;
  for (const RoundEnd& end : study.round_ends) {
    by_reason[end.reason].push_back(end.node);
  }
  for (const auto& [reason, nodes] : by_reason) {
    std::string text = "left the end round where " + reason + ", at node";
    for (std::size_t k = 0; k < nodes.size() && k < most; ++k) {
      text += (k > 0 ? ", " : " ") + std::to_string(nodes[k]);
    }
    study.warnings.push_back(nodes.size() > most
                                 ? text + " and " + std::to_string(nodes.size() - most) + " more"
                                 : text);
  }
}

/// What a mesh lacks of what was asked, if anything.
inline std::string shortfall(const Study& study, const StudyOptions& options) {
  if (!options.end_nodes.empty() && !study.round_ends.empty()) {
    return "the end at node " + std::to_string(study.round_ends.front().node) + " could not be cut";
  }
  if (study.extremes && study.extremes->least_angle < options.shape.min_angle) {
    return "an angle of " + to_text(study.extremes->least_angle, 3) + " degrees is left at " +
           to_text(study.extremes->sharpest);
  }
  if (study.extremes && study.extremes->longest_edge > options.shape.max_edge) {
    return "an edge of length " + to_text(study.extremes->longest_edge) + " is left at " +
           to_text(study.extremes->longest);
  }
  return {};
}

/// For a study that has its mesh. A skin has brought its own labels.
inline void judge_for_solvers(const Input& input, const StudyOptions& options,
                              const ExecutorView& executor, Study& study) {
  if (options.labels && study.report) {
    study.labels = labels_of(study.surface, input, study, executor);
    study.types = measure_types(study.surface, study.labels);
  }
  if (!options.shape.is_any()) {
    study.extremes = extremes_of(study.surface);
  }
  warn_of_round_ends(study);
  if (options.ends != EndStyle::round && study.ends.empty() && study.round_ends.empty()) {
    warn_unused(study.warnings, {{"--ends", true}}, "there is no free end");
  }
  if (const std::string lack = shortfall(study, options); !lack.empty()) {
    study.warnings.push_back(lack);
    study.trouble = study.done ? lack : study.trouble;
    study.done = false;
  }
}

}  // namespace sinew::detail::workflow
