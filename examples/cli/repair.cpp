// `sinew repair`: a model whose solid has its skeleton's topology.

#include <filesystem>
#include <iostream>

#include "context.hpp"
#include "paths.hpp"
#include "sinew/io/write_model.hpp"
#include "sinew/io/write_swc.hpp"
#include "study_report.hpp"

namespace cli {
namespace {

Json revision_json(const sinew::Study& study, const sinew::Report& report) {
  return {{"reason", study.done ? Json() : Json(study.trouble)},
          {"changes", json_list(study.changes)},
          {"harm", json_or_null(study.harm)},
          {"threshold", json_or_null(study.threshold)},
          {"interval", json_or_null(study.interval)},
          {"recommended", json_or_null(report.recommended)},
          {"defects", json_list(study.defects)}};
}

void print_revision(const sinew::Input& input, const sinew::Study& study,
                    const sinew::Report& report) {
  print_changes(input, study);
  if (study.interval && study.threshold) {
    std::cout << "At the threshold " << number(*study.threshold) << ", in the interval "
              << span(study.interval->lower, study.interval->upper) << ": "
              << shape(study.interval->betti) << ".\n";
  } else if (report.recommended) {
    print_recommendation(input, study, report);
  }
  if (!study.done) {
    std::cout << "Not done: " << study.trouble << ".\n";
    print_defects(input, study, study.defects);
  }
}

}  // namespace

Exit run_repair(const RepairArguments& arguments) {
  const bool is_swc = has_extension(arguments.output, ".swc");
  if (!is_swc && std::filesystem::path(arguments.output).extension() != ".sinew") {
    throw sinew::InputError(arguments.output +
                            ": a repaired model is a model file or a tree of links; expected the "
                            "extension .sinew or .swc");
  }
  Context context(arguments);
  const sinew::Input input = context.open();
  if (is_swc &&
      (input.kind != sinew::InputKind::links || arguments.study.proof == sinew::Proof::all ||
       arguments.choice.common || arguments.choice.flip || arguments.choice.fill)) {
    throw sinew::InputError(
        arguments.output +
        ": SWC holds only links that are repaired at one threshold; expected .sinew");
  }
  const sinew::Study study =
      sinew::repair_input(input, context.options(), arguments.choice, context.executor());
  context.warn(study.warnings);
  is_swc ? sinew::write_swc(arguments.output, study.repaired)
         : sinew::write_model(arguments.output, study.model);
  if (arguments.json) {
    Json json =
        study.report ? revision_json(study, *study.report) : one_threshold_json(input, study);
    json.update({{"output", arguments.output},
                 {"done", study.done},
                 {"primitives", study.model.skeleton.size()}});
    context.print(json);
    return exit_for(study.done);
  }
  if (study.report) {
    print_revision(input, study, *study.report);
  } else {
    print_one_threshold(input, study);
  }
  print_written({arguments.output});
  return exit_for(study.done);
}

}  // namespace cli
