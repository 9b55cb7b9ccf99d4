// All that needs the kernels, the finder or the mesher.

#include <filesystem>
#include <optional>
#include <string>
#include <utility>

#include "analyze.hpp"
#include "commands.hpp"
#include "mesh.hpp"
#include "one_threshold.hpp"
#include "probe.hpp"
#include "repair.hpp"
#include "study.hpp"

namespace cli {
namespace {

/// Runs a command in its form for one threshold, or for all.
template <std::movable Result>
Result dispatch(const Arguments& arguments, Result (&at_one)(const Arguments&, const Subject&),
                Result (&at_all)(const Arguments&, const sinew::Model&)) {
  Input input = load(arguments);
  if (const std::optional<Subject> subject = subject_of(arguments, input)) {
    return at_one(arguments, *subject);
  }
  return at_all(arguments, bounded_model(arguments, std::move(input)));
}

Study study_of(const Arguments& arguments, const Subject& subject) {
  sinew::Skin skin = skin_of(arguments, subject);
  const Input& input = subject.input;
  sinew::Model skinned = input.model;
  if (subject.has_own_field) {
    skinned.skeleton = sinew::to_skeleton(skin.network, sinew::named_kernel(skinned.kernel),
                                          subject.options.blend);
  }
  const sinew::AnyField field(field_of(skinned, field_error * subject.options.threshold));
  Study study{input.model, pieces(skinned.skeleton, 0.01 * field.feature_size()), field,
              subject.options.threshold};
  study.defects = skin.defects;
  study.skin = std::move(skin);
  study.is_molecule = input.is_molecule();
  study.warnings = input.file ? input.file->warnings : study.warnings;
  return study;
}

Study study_of(const Arguments& arguments, const sinew::Model& given) {
  Revision revision = prepare(arguments, given, sinew::ThreadExecutor(arguments.threads));
  const Field field = field_of(revision.model);
  const sinew::Report& report = revision.report;
  warn_if_unproven(report, field.feature_size());
  Study study{revision.model, pieces(field.skeleton(), 0.01 * field.feature_size()),
              sinew::AnyField(field), choose_threshold(arguments, revision.model, report)};
  sinew::detail::require_positive("the threshold", study.threshold);
  if (report.critical.certified && report.sweep.interval_around(study.threshold, 2e-9)) {
    study.defects = sinew::find_defects(field, report, study.threshold);
  }
  study.report = std::move(revision.report);
  return study;
}

}  // namespace

Exit run_analyze(Arguments arguments) {
  if (!arguments.plot.empty()) {
    require_extension(arguments.plot, {".svg"});
    arguments.proof = "all";
  }
  if (arguments.threshold && arguments.proof == "auto") {
    arguments.proof = "one";
  }
  return dispatch<Exit>(arguments, analyze, analyze);
}

Exit run_probe(const Arguments& arguments) {
  return probe(arguments);
}

Exit run_mesh(const Arguments& arguments) {
  sinew::mesh_format(arguments.output);  // Refuses a wrong extension before the work, not after.
  return dispatch<Exit>(arguments, mesh, mesh);
}

Exit run_repair(Arguments arguments) {
  if (std::filesystem::path(arguments.output).extension() != ".sinew") {
    throw sinew::InputError(arguments.output +
                            ": a repaired model is a model file; expected the extension .sinew");
  }
  arguments.repair = true;
  return dispatch<Exit>(arguments, repair, repair);
}

Study study(const Arguments& arguments) {
  return dispatch<Study>(arguments, study_of, study_of);
}

sinew::Surface mesh_at(const Study& study, double threshold, const sinew::MeshOptions& options,
                       const sinew::ThreadExecutor& executor) {
  return sinew::polygonize(study.field, threshold, options, executor);
}

sinew::Surface surface_of(const Study& study, const Arguments& arguments,
                          std::optional<double> tolerance) {
  if (study.skin) {
    return study.skin->surface;
  }
  if (study.report->critical.certified) {
    static_cast<void>(study.report->interval_at(study.threshold));
  }
  Skin skin;
  skin.threshold = study.threshold;
  skin.surface = mesh_at(study, study.threshold,
                         {.tolerance = tolerance,
                          .triangle_budget = arguments.max_triangles,
                          .monitor = ProgressLine().monitor()},
                         sinew::ThreadExecutor(arguments.threads));
  require_mesh(arguments, skin, *study.report, study.field.feature_size());
  return std::move(skin.surface);
}

}  // namespace cli
