#pragma once

#include <iostream>
#include <optional>
#include <string>
#include <vector>

#include "progress.hpp"
#include "repair.hpp"

namespace cli {

/// A mesh, and how it stands to the skeleton.
struct Skin {
  double threshold = 0;
  std::optional<sinew::Interval> interval;  ///< Absent if the analysis is not certified.
  std::vector<sinew::Defect> defects;
  sinew::Surface surface;
  sinew::Measures measures;

  [[nodiscard]] bool certified() const {
    return surface.status == sinew::MeshStatus::certified && interval &&
           interval->betti == measures.betti;
  }
  [[nodiscard]] bool matches() const { return interval && interval->match >= sinew::Match::webbed; }
};

inline double mesh_threshold(const Arguments& arguments, const sinew::Model& model,
                             const Field& field, const sinew::Report& report,
                             const sinew::ThreadExecutor& executor) {
  if (arguments.least_radius) {
    return sinew::threshold_for_radius(field, report, *arguments.least_radius);
  }
  if (arguments.volume) {
    return sinew::threshold_for_volume(field, report, *arguments.volume,
                                       {.tolerance = arguments.tolerance}, executor);
  }
  return choose_threshold(arguments, model, report);
}

/// The model and its analysis, repaired if that was asked for.
inline Revision prepare(const Arguments& arguments, const sinew::Model& model,
                        const sinew::ThreadExecutor& executor) {
  if (!arguments.repair) {
    return {model, run_analysis(field_of(model), arguments, executor), {}, {}, true, {}};
  }
  const bool free_threshold = arguments.least_radius || arguments.volume;
  const std::optional<double> given =
      arguments.threshold ? arguments.threshold : model.own_threshold();
  return mend(arguments, model, free_threshold ? std::nullopt : given, executor);
}

/// Throws, with what to try instead, if the mesher returned no mesh.
inline void require_mesh(const Arguments& arguments, const Skin& skin, const sinew::Report& report,
                         double scale) {
  const sinew::Surface& surface = skin.surface;
  if (surface.status == sinew::MeshStatus::too_many_triangles) {
    throw sinew::InputError("the tolerance " + number(surface.tolerance) + " needs more than " +
                            std::to_string(arguments.max_triangles) +
                            " triangles; expected a larger --tolerance or --max-triangles");
  }
  if (surface.triangles.empty()) {
    const std::string problem = surface.trouble ? " is too near a critical value to mesh, at " +
                                                      place(*surface.trouble, scale)
                                                : " leaves no solid";
    throw sinew::InputError("the threshold " + number(skin.threshold, 10) + problem + "; " +
                            report.safe_intervals(skin.threshold));
  }
}

inline Json skin_json(const Arguments& arguments, const sinew::Model& model,
                      const sinew::Report& report, const Skin& skin) {
  const sinew::Surface& surface = skin.surface;
  return {{"output", arguments.output},
          {"proof", "all"},
          {"threshold", skin.threshold},
          {"tolerance", surface.tolerance},
          {"certified", skin.certified()},
          {"status", to_string(surface.status)},
          {"error", surface.error},
          {"vertices", surface.vertices.size()},
          {"triangles", surface.triangles.size()},
          {"area", skin.measures.area},
          {"volume", skin.measures.volume},
          {"betti", skin.measures.betti},
          {"skeleton", json_of(model, report.skeleton)},
          {"match", skin.interval ? Json(to_string(skin.interval->match)) : Json()},
          {"interval", json_or_null(skin.interval)},
          {"recommended", json_or_null(report.recommended)},
          {"defects", json_list(skin.defects)},
          {"work", {{"cells", surface.work.cells}, {"evaluations", surface.work.evaluations}}}};
}

inline void print_skin(const Arguments& arguments, const sinew::Model& model,
                       const sinew::Report& report, const Skin& skin) {
  std::cout << "Threshold " << number(skin.threshold);
  if (skin.interval) {
    const bool recommended =
        report.recommended && skin.interval->contains(report.recommended->threshold);
    std::cout << (recommended ? ", in the recommended interval " : ", in the interval ")
              << span(skin.interval->lower, skin.interval->upper)
              << " (match: " << to_string(skin.interval->match) << ")";
  }
  std::cout << ".\nWrote " << arguments.output << ": "
            << counted(skin.surface.triangles.size(), "triangle");
  if (skin.surface.status == sinew::MeshStatus::certified) {
    std::cout << ", proven within " << number(skin.surface.tolerance, 3) << " of the true surface";
  }
  std::cout << ".\nArea " << number(skin.measures.area) << ", volume "
            << number(skin.measures.volume) << "; " << shape(skin.measures.betti)
            << ": a mesh of genus " << skin.measures.betti[1] << ".\n";
  if (skin.interval && !skin.matches()) {
    std::cout << "It does not match the skeleton, which has " << shape(report.skeleton.betti())
              << ":\n";
    print_defects(model, skin.defects);
  }
}

inline Exit mesh(const Arguments& arguments, const sinew::Model& given) {
  const sinew::ThreadExecutor executor(arguments.threads);
  const Revision revision = prepare(arguments, given, executor);
  const sinew::Model& model = revision.model;
  const sinew::Report& report = revision.report;
  const Field field = field_of(model);
  warn_if_unproven(report, field.feature_size());

  Skin skin;
  skin.threshold = mesh_threshold(arguments, model, field, report, executor);
  if (report.critical.certified) {
    skin.interval = report.interval_at(skin.threshold);
    skin.defects = sinew::find_defects(field, report, skin.threshold);
  }
  skin.surface = sinew::polygonize(field, skin.threshold,
                                   {.tolerance = arguments.tolerance,
                                    .triangle_budget = arguments.max_triangles,
                                    .monitor = ProgressLine().monitor()},
                                   executor);
  require_mesh(arguments, skin, report, field.feature_size());
  skin.measures = sinew::measure(skin.surface);
  sinew::write_mesh(arguments.output, skin.surface);

  if (skin.surface.status == sinew::MeshStatus::rough && skin.surface.trouble) {
    std::cerr << "sinew: the tolerance could not be proven near "
              << place(*skin.surface.trouble, field.feature_size())
              << "; the mesh has the right topology, but is rough\n";
  }
  if (arguments.json) {
    Json json = skin_json(arguments, model, report, skin);
    json["changes"] = changes_json(revision.changes);
    print(json);
  } else {
    if (arguments.repair) {
      print_changes(given, revision);
    }
    print_skin(arguments, model, report, skin);
  }
  const bool users_choice = arguments.threshold && !arguments.repair;
  return skin.certified() && (skin.matches() || users_choice) ? Exit::done : Exit::mismatch;
}

}  // namespace cli
