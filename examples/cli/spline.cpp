// `sinew spline`: B-spline patches of a model or a closed mesh.

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "json.hpp"
#include "patch_outputs.hpp"
#include "progress.hpp"
#include "sinew/fairing/fair_within.hpp"
#include "sinew/mesh/measure.hpp"
#include "sinew/spline/icosahedral.hpp"
#include "sinew/spline/shells.hpp"
#include "solid_input.hpp"
#include "words.hpp"

namespace cli {
namespace {

/// Patches, and what to say of them. A trouble makes the exit 3.
struct Conversion {
  std::vector<sinew::NurbsSurface> patches;
  double error = 0;
  Json facts;
  std::string summary;
  std::string trouble{};
};

std::string missed_tolerance(double error, const FineSolid& solid) {
  return "the patches are up to " + number(error, 3) + " from the input, more than the tolerance " +
         number(solid.tolerance, 3);
}

Conversion by_icosahedron(const SplineArguments& arguments, const FineSolid& solid) {
  sinew::IcosahedralFit fit =
      sinew::fit_icosahedral(solid.mesh, {arguments.level, solid.tolerance - solid.error});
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
  Conversion result{std::move(fit.patches),
                    fit.error + solid.error,
                    {{"level", fit.level ? Json(*fit.level) : Json()},
                     {"worst_seam", fit.worst_angle},
                     {"smooth_share", smooth},
                     {"seams", std::move(seams)}},
                    (fit.level ? "Resampled at level " + std::to_string(*fit.level) + ". " : "") +
                        "The seams are " + number(100 * smooth, 3) +
                        "% smooth; normals differ by at most " + number(fit.worst_angle, 3) +
                        " degrees."};
  if (fit.level && !arguments.level && result.error > solid.tolerance) {
    result.trouble = missed_tolerance(result.error, solid);
  }
  return result;
}

Conversion by_quads(const SplineArguments& arguments, const FineSolid& solid) {
  const sinew::ThreadExecutor executor(arguments.threads);
  const double room = solid.tolerance - solid.error;
  ProgressLine line;
  sinew::FairedFit fit{sinew::fit_splines(
      solid.mesh, {.tolerance = arguments.fair ? 0.7 * room : room, .monitor = line.monitor()},
      executor)};
  if (arguments.fair) {
    fit = sinew::fair_within(fit, solid.mesh, room, executor);
  }
  const sinew::SharpEdges& sharp = fit.rounded;
  Conversion result{std::move(fit.patches),
                    fit.error + solid.error,
                    {{"worst", json_of(fit.worst)},
                     {"crossing", json_or_null(fit.crossing)},
                     {"quads", fit.quads},
                     {"vertices", fit.control.vertices.size()},
                     {"rounded", sharp.count == 0 ? Json()
                                                  : Json{{"edges", sharp.count},
                                                         {"length", sharp.length},
                                                         {"position", json_of(sharp.sharpest)}}}},
                    "The layout has " + counted(fit.quads, "quad") + ", and the control mesh " +
                        std::to_string(fit.control.vertices.size()) + " vertices."};
  if (arguments.fair) {
    result.facts.update({{"before", fit.before}, {"after", fit.after}});
    result.summary +=
        " Fairing took S from " + number(fit.before, 3) + " to " + number(fit.after, 3) + ".";
  }
  if (sharp.count > 0) {
    print_warnings(arguments.model, {"rounded " + counted(sharp.count, "sharp edge") + ", " +
                                     number(sharp.length, 3) + " long in all; the sharpest is at " +
                                     place(sharp.sharpest, 0)});
  }
  if (fit.crossing) {
    result.trouble = "the surface crosses itself at " + place(*fit.crossing, 0);
  } else if (fit.status != sinew::FitStatus::done) {
    result.trouble = missed_tolerance(result.error, solid) + ", at " + place(fit.worst, 0);
  }
  return result;
}

Conversion convert_solid(const SplineArguments& arguments, const FineSolid& solid) {
  try {
    return arguments.method == "icosahedral" ? by_icosahedron(arguments, solid)
                                             : by_quads(arguments, solid);
  } catch (const sinew::InputError& error) {
    throw sinew::InputError(arguments.model + ": " + error.what());
  }
}

Page conversion_page(const SplineArguments& arguments, const Conversion& result) {
  return {std::filesystem::path(arguments.model).filename().string(),
          {result.trouble.empty() ? "Within " + number(result.error, 3) + " of the input"
                                  : result.trouble,
           result.trouble.empty()},
          {{"Faces", std::to_string(result.patches.size())}, {"Method", result.summary}},
          {curvature_layer("Surface", result.patches, arguments.divisions),
           border_layer(result.patches)}};
}

}  // namespace

Exit run_spline(const SplineArguments& arguments) {
  require_patch_outputs(arguments);
  if (arguments.method == "icosahedral" ? arguments.fair : arguments.level.has_value()) {
    std::cerr
        << "sinew: --level is only for --method icosahedral, and --fair only for --method quad\n";
    return Exit::usage;
  }
  const FineSolid solid = load_fine_solid(arguments, 0.2);
  const Conversion result = convert_solid(arguments, solid);
  write_patch_outputs(arguments, result.patches,
                      [&] { return conversion_page(arguments, result); });
  if (!result.trouble.empty()) {
    std::cerr << "sinew: " << arguments.model << ": " << result.trouble << '\n';
  }
  const sinew::Betti betti = sinew::measure(solid.mesh).betti;
  if (arguments.json) {
    Json json = {{"outputs", arguments.outputs},
                 {"method", arguments.method},
                 {"threshold", json_or_null(solid.threshold)},
                 {"faces", result.patches.size()},
                 {"betti", betti},
                 {"volume", sinew::enclosed_volume(result.patches)},
                 {"tolerance", solid.tolerance},
                 {"error", result.error},
                 {"done", result.trouble.empty()}};
    json.update(result.facts);
    print(json);
  } else {
    std::cout << "The solid has " << shape(betti) << ". Its "
              << counted(result.patches.size(), "face") << " are within " << number(result.error, 3)
              << " of the input, by sampling.\n"
              << result.summary << '\n';
    print_written(arguments.outputs);
  }
  return result.trouble.empty() ? solid.exit : Exit::mismatch;
}

}  // namespace cli
