#pragma once

#include <concepts>
#include <string>

#include "sinew/workflow/detail/request.hpp"

namespace sinew::detail::workflow {

/// Judges a study that has its threshold.
inline void judge(Study& study, const StudyOptions& options) {
  const bool may_differ = options.threshold && !options.repair;
  study.done = study.certified && (study.matches || may_differ);
  const Surface& surface = study.surface;
  if (!surface.triangles.empty() && surface.status != MeshStatus::certified) {
    study.trouble = "the mesh could not be proven" +
                    (surface.trouble ? " near " + to_text(*surface.trouble) : "");
  } else if (!study.certified) {
    study.trouble = "the solid's topology could not be proven";
  } else if (!study.matches) {
    study.trouble = "the solid differs from its skeleton" +
                    (study.defects.empty() ? "" : ": " + describe(study.defects.front()));
  } else {
    study.trouble.clear();
  }
}

/// Gives a study that has a report its mesh, which must agree with the report, and judges it again.
inline void add_mesh(Study& study, const StudyOptions& options, const ExecutorView& executor) {
  study.surface = workflow::surface_of(study, options, executor);
  if (study.surface.status == MeshStatus::stopped) {
    throw Stopped();
  }
  study.measures = measure(study.surface);
  study.certified = study.surface.status == MeshStatus::certified && study.interval &&
                    study.interval->betti == study.measures.betti;
  judge(study, options);
}

/// What `work` returns, unless the monitor asks to stop.
template <std::derived_from<Verdict> Result, std::invocable Work>
Result unless_stopped(const Work& work) {
  try {
    return work();
  } catch (const Stopped&) {
    Result result;
    result.stopped = true;
    result.trouble = "the work was stopped";
    return result;
  }
}

}  // namespace sinew::detail::workflow
