// `sinew spline`: B-spline patches of a model or a closed mesh.

#include <algorithm>
#include <cstddef>
#include <iostream>
#include <string>
#include <utility>
#include <vector>

#include "patch_outputs.hpp"
#include "sinew/spline/shells.hpp"
#include "sinew/workflow/solid.hpp"
#include "study_report.hpp"
#include "words.hpp"

namespace cli {
namespace {

/// What to say of a method's result.
struct Description {
  Json facts;
  std::string summary;
};

Description describe_fit(const sinew::IcosahedralFit& fit) {
  Json seams = Json::array();
  double smooth = 0;
  for (const sinew::Seam& seam : fit.seams) {
    const auto count =
        std::ranges::count_if(seam.angles, [](double angle) { return angle < 1e-4; });
    smooth +=
        static_cast<double>(count) / static_cast<double>(seam.angles.size() * fit.seams.size());
    seams.push_back({{"patches", {seam.sides[0].patch, seam.sides[1].patch}},
                     {"worst", std::ranges::max(seam.angles)},
                     {"angles", seam.angles}});
  }
  return {{{"level", fit.level ? Json(*fit.level) : Json()},
           {"worst_seam", fit.worst_angle},
           {"smooth_share", smooth},
           {"seams", std::move(seams)}},
          (fit.level ? "Resampled at level " + std::to_string(*fit.level) + ". " : "") +
              "The seams are " + number(100 * smooth, 3) + "% smooth; normals differ by at most " +
              number(fit.worst_angle, 3) + " degrees."};
}

Description describe_fit(const sinew::FairedFit& fit, bool is_faired) {
  const sinew::SharpEdges& sharp = fit.rounded;
  Description result{{{"worst", json_of(fit.worst)},
                      {"crossing", json_or_null(fit.crossing)},
                      {"quads", fit.quads},
                      {"vertices", fit.control.vertices.size()},
                      {"rounded", sharp.count == 0 ? Json()
                                                   : Json{{"edges", sharp.count},
                                                          {"length", sharp.length},
                                                          {"position", json_of(sharp.sharpest)}}}},
                     "The layout has " + counted(fit.quads, "quad") + ", and the control mesh " +
                         std::to_string(fit.control.vertices.size()) + " vertices."};
  if (is_faired) {
    result.facts.update({{"before", fit.before}, {"after", fit.after}});
    result.summary +=
        " Fairing took S from " + number(fit.before, 3) + " to " + number(fit.after, 3) + ".";
  }
  return result;
}

sinew::SplineStudy fit_patches(const SplineArguments& arguments, const Context& context,
                               const sinew::Solid& solid) {
  try {
    return sinew::fit_solid(
        solid,
        {arguments.method == "icosahedral", arguments.level, arguments.fair, progress_line()},
        context.executor());
  } catch (const sinew::InputError& error) {
    throw sinew::InputError(arguments.model + ": " + error.what());
  }
}

Page spline_page(const SplineArguments& arguments, const sinew::SplineStudy& fit,
                 const std::string& summary) {
  return {title_of(arguments),
          {fit.done ? "Within " + number(fit.error, 3) + " of the input" : fit.trouble, fit.done},
          {{"Faces", std::to_string(fit.patches().size())}, {"Method", summary}},
          {curvature_layer("Surface", fit.patches(), arguments), border_layer(fit.patches())}};
}

}  // namespace

Exit run_spline(const SplineArguments& arguments) {
  Context context(arguments);
  check_patch_outputs(arguments, context);
  if (arguments.method == "icosahedral" ? arguments.fair : arguments.level.has_value()) {
    std::cerr
        << "sinew: --level is only for --method icosahedral, and --fair only for --method quad\n";
    return Exit::usage;
  }
  const sinew::Input input = context.open();
  const sinew::Solid solid = sinew::solid_of(input, context.options(), context.executor());
  context.warn(solid.warnings);
  const sinew::SplineStudy fit = fit_patches(arguments, context, solid);
  context.warn(fit.warnings);
  const Description about =
      fit.quads ? describe_fit(*fit.quads, arguments.fair) : describe_fit(fit.icosahedral.value());
  write_patch_outputs(arguments, context, fit.patches(),
                      [&] { return with_harm(spline_page(arguments, fit, about.summary), solid); });
  context.complain(fit.trouble);
  const sinew::Betti betti = sinew::measure(solid.mesh).betti;
  if (arguments.json) {
    Json json = {{"outputs", arguments.outputs},
                 {"method", arguments.method},
                 {"threshold", json_or_null(solid.threshold)},
                 {"mesh_certified", solid.threshold ? Json(solid.certified) : Json()},
                 {"harm", json_or_null(solid.harm)},
                 {"faces", fit.patches().size()},
                 {"betti", betti},
                 {"volume", sinew::enclosed_volume(fit.patches())},
                 {"tolerance", solid.tolerance},
                 {"error", fit.error},
                 {"done", fit.done}};
    json.update(about.facts);
    context.print(json);
  } else {
    print_harm(solid);
    std::cout << "The solid has " << shape(betti) << ". Its "
              << counted(fit.patches().size(), "face") << " are within " << number(fit.error, 3)
              << " of the input, by sampling.\n"
              << about.summary << '\n';
    print_written(arguments.outputs);
  }
  return exit_for(fit.done);
}

}  // namespace cli
