#pragma once

#include <filesystem>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/workflow/results.hpp"

namespace sinew::detail::workflow {

enum class Goal { analysis, repair, threshold, mesh };

struct Request {
  Goal goal = Goal::threshold;
  StudyOptions options{};
  RepairChoice choice{};
  std::filesystem::path output{};
};

Study study(const Input& input, Request request, const ExecutorView& executor);

Surface surface_of(const Study& study, const StudyOptions& options, const ExecutorView& executor);

std::vector<FaceLabel> labels_of(const Mesh& mesh, const Input& input, const Study& study,
                                 const ExecutorView& executor);

}  // namespace sinew::detail::workflow
