// `sinew mesh`: the surface as a file, and how it stands to the skeleton.

#include <cstddef>
#include <iostream>
#include <string>

#include "context.hpp"
#include "paths.hpp"
#include "study_report.hpp"
#include "threshold_axis.hpp"

namespace cli {
namespace {

Json all_thresholds_json(const sinew::Study& study, const sinew::Report& report) {
  return {{"proof", "all"},
          {"threshold", json_or_null(study.threshold)},
          {"certified", study.certified},
          {"betti", study.measures.betti},
          {"skeleton", json_of(study.model, report.skeleton)},
          {"match", study.interval ? Json(to_string(study.interval->match)) : Json()},
          {"interval", json_or_null(study.interval)},
          {"recommended", json_or_null(report.recommended)},
          {"defects", json_list(study.defects)},
          {"changes", json_list(study.changes)},
          {"harm", json_or_null(study.harm)},
          {"work", json_of(study.surface.work)}};
}

Json mesh_json(const Arguments& arguments, const sinew::Input& input, const sinew::Study& study) {
  const sinew::Surface& surface = study.surface;
  Json json =
      study.report ? all_thresholds_json(study, *study.report) : one_threshold_json(input, study);
  json.update({{"output", arguments.output},
               {"tolerance", surface.tolerance},  // JSON has null for an infinity.
               {"tolerance_share", json_or_null(study.tolerance_share)},
               {"status", to_string(surface.status)},
               {"error", surface.error},
               {"vertices", surface.vertices.size()},
               {"triangles", surface.triangles.size()},
               {"area", study.measures.area},
               {"volume", study.measures.volume}});
  if (arguments.study.ends != sinew::EndStyle::round) {
    json.update({{"ends", json_list(study.ends)}, {"round_ends", json_list(study.round_ends)}});
  }
  if (!study.types.empty()) {
    json["types"] = json_list(study.types);
  }
  if (study.extremes) {
    json.update({{"least_angle", study.extremes->least_angle},
                 {"longest_edge", study.extremes->longest_edge}});
  }
  return json;
}

/// It leaves the last sentence open.
void print_surface(const Arguments& arguments, const sinew::Study& study) {
  std::cout << "Wrote " << arguments.output << ": "
            << counted(study.surface.triangles.size(), "triangle");
  if (study.surface.status == sinew::MeshStatus::certified) {
    std::cout << ", proven within "
              << (study.tolerance_share && !arguments.study.tolerance
                      ? number(100 * *study.tolerance_share) + "% of the local radius"
                      : number(study.surface.tolerance, 3))
              << " of the true surface";
  }
  std::cout << ".\nArea " << number(study.measures.area) << ", volume "
            << number(study.measures.volume);
}

void print_in_interval(const Arguments& arguments, const sinew::Input& input,
                       const sinew::Study& study, const sinew::Report& report) {
  if (study.harm) {
    print_changes(input, study);
  }
  std::cout << "Threshold " << number(study.threshold.value());
  if (const auto& interval = study.interval) {
    std::cout << (is_recommended(report, *interval) ? ", in the recommended interval "
                                                    : ", in the interval ")
              << span(interval->lower, interval->upper) << " (match: " << to_string(interval->match)
              << ")";
  }
  std::cout << ".\n";
  print_surface(arguments, study);
  std::cout << "; " << shape(study.measures.betti) << ": a mesh of genus "
            << study.measures.betti[1] << ".\n";
  if (study.interval && !study.matches) {
    std::cout << "It does not match the skeleton, which has " << shape(study.skeleton_betti)
              << ":\n";
    print_defects(input, study, study.defects);
  }
}

void print_for_solvers(const sinew::Study& study) {
  if (study.extremes) {
    std::cout << "The triangles have " << extremes_text(*study.extremes) << ".\n";
  }
  if (!study.ends.empty()) {
    std::cout << "Cut " << counted(study.ends.size(), "end") << ":\n";
    print_list(study.ends.size(), [&](std::size_t k) {
      const sinew::CutEnd& end = study.ends[k];
      return "end " + std::to_string(k) + " at node " + std::to_string(end.node) + ", " +
             place(end.position, 0) + ": area " + number(end.area);
    });
  }
  if (!study.types.empty()) {
    std::cout << (study.ends.empty() ? "By type:\n" : "By type, without the area of the ends:\n");
    print_list(study.types.size(), [&](std::size_t k) {
      return "type " + type_name(study.types[k].type) + ": " + type_text(study.types[k]);
    });
  }
}

}  // namespace

Exit run_mesh(const Arguments& arguments) {
  require_extension(arguments.output, {".obj", ".ply", ".stl", ".3mf", ".glb", ".vtp", ".smesh"});
  Context context(arguments);
  context.warn_unused(arguments.input.unit && !has_unit(arguments.output), "--unit",
                      "the output is not 3MF or GLB");
  const sinew::Input input = context.open();
  const sinew::Study study =
      sinew::mesh_input(input, arguments.output, context.options(), context.executor());
  context.warn(study.warnings);
  context.complain(study.certified ? "" : study.trouble);
  if (arguments.json) {
    context.print(mesh_json(arguments, input, study));
  } else if (study.report) {
    print_in_interval(arguments, input, study, *study.report);
  } else {
    print_one_threshold(input, study);
    print_surface(arguments, study);
    std::cout << ".\n";
  }
  if (!arguments.json) {
    print_for_solvers(study);
  }
  return exit_for(study.done);
}

}  // namespace cli
