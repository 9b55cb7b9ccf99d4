#include "sinew/fairing/fair.hpp"

#include <cmath>
#include <cstddef>
#include <filesystem>
#include <iostream>
#include <string>
#include <utility>
#include <vector>

#include "patch_outputs.hpp"
#include "sinew/io/read_mesh.hpp"
#include "sinew/spline/quad_surface.hpp"
#include "words.hpp"

namespace cli {
namespace {

sinew::FairOptions fair_options(const FairArguments& arguments, const sinew::PolygonMesh& mesh) {
  sinew::FairOptions options{
      .refinements = arguments.refine, .fixed = arguments.fix, .hold = arguments.hold};
  options.iterations = arguments.iterations.value_or(options.iterations);
  options.regularization = arguments.regularization.value_or(options.regularization);
  for (const std::size_t vertex : arguments.interpolate) {
    // The library names a vertex that is not there.
    options.through.push_back(
        {vertex, vertex < mesh.vertices.size() ? mesh.vertices[vertex] : sinew::Vector3::Zero()});
  }
  for (const auto& [vertex, x, y, z] : arguments.through) {
    if (vertex < 0 || vertex > 1e9 || vertex != std::floor(vertex) || !std::isfinite(x + y + z)) {
      throw sinew::InputError("--through is " + number(vertex) + " " + place({x, y, z}, 0) +
                              "; expected a vertex's number and three finite coordinates");
    }
    options.through.push_back({static_cast<std::size_t>(vertex), {x, y, z}});
  }
  return options;
}

sinew::Fairing fair_file(const FairArguments& arguments, Context& context) {
  const sinew::PolygonMesh mesh = context.open_polygons();
  sinew::FairOptions options = fair_options(arguments, mesh);
  options.monitor = progress_line();
  try {
    return sinew::fair(mesh, options, context.executor());
  } catch (const sinew::InputError& error) {
    throw sinew::InputError(arguments.model + ": " + error.what());
  }
}

Page fairing_page(const FairArguments& arguments, const sinew::Fairing& result) {
  Page page{
      title_of(arguments),
      {"Curvature variation from " + number(result.before, 3) + " to " + number(result.after, 3),
       !result.crossing},
      {{"Vertices", std::to_string(result.control.vertices.size()) + ", of which " +
                        std::to_string(result.free_vertices) + " are free"},
       {"Patches", std::to_string(result.patches.size())},
       {"Refinements", std::to_string(result.refinements)}}};
  page.layers = {curvature_layer("Faired", result.patches, arguments),
                 curvature_layer("Before", sinew::quad_surface(result.start), arguments)};
  page.layers.back().visible = false;
  Layer& net = page.layers.emplace_back(
      Layer{.name = "Control mesh", .role = Role::skeleton, .visible = false});
  for (const std::vector<std::uint32_t>& face : result.control.faces) {
    sinew::Path& path = net.lines.emplace_back().path;
    for (std::size_t k = 0; k <= face.size(); ++k) {
      path.push_back(result.control.vertices[face[k % face.size()]]);
    }
  }
  if (result.crossing) {
    page.tables.push_back(
        {"Defects", {"Kind"}, {{{"The surface crosses itself"}, *result.crossing}}});
  }
  return page;
}

void write_fairing(const FairArguments& arguments, const Context& context,
                   const sinew::Fairing& result) {
  sinew::OutputSet outputs;
  if (!arguments.control.empty()) {
    outputs.add(arguments.control, [&](const std::filesystem::path& path) {
      sinew::write_polygons(path, result.control);
    });
  }
  write_patch_outputs(
      arguments, context, result.patches, [&] { return fairing_page(arguments, result); },
      std::move(outputs), [&] { return sinew::quad_surface(result.control, {.merge = true}); });
}

void warn_of_restraints(const FairArguments& arguments, const sinew::Fairing& result,
                        Context& context) {
  const bool is_still = arguments.iterations == 0;
  const std::string reason = "with --iterations 0, nothing is optimised";
  context.warn_unused(is_still && !arguments.fix.empty(), "--fix", reason);
  context.warn_unused(is_still && !arguments.interpolate.empty(), "--interpolate", reason);
  context.warn_unused(is_still && !arguments.through.empty(), "--through", reason);
  context.warn_unused(is_still && arguments.regularization, "--regularization", reason);
  context.warn_unused(arguments.hold && !result.held, "--hold",
                      is_still ? reason : "no part of the mesh is closed, or swells");
}

void print_fairing(const FairArguments& arguments, const Context& context,
                   const sinew::Fairing& result) {
  const std::vector<std::string> outputs = all_outputs(arguments.outputs, arguments.control);
  if (arguments.json) {
    context.print({{"outputs", outputs},
                   {"before", result.before},
                   {"after", result.after},
                   {"status", to_string(result.status)},
                   {"crossing", json_or_null(result.crossing)},
                   {"refinements", result.refinements},
                   {"vertices", result.control.vertices.size()},
                   {"free_vertices", result.free_vertices},
                   {"patches", result.patches.size()},
                   {"notes", result.notes},
                   {"work",
                    {{"hessians", result.work.hessians},
                     {"factorizations", result.work.factorizations},
                     {"evaluations", result.work.evaluations}}}});
    return;
  }
  std::cout << "Control mesh: " << result.control.vertices.size() << " vertices after "
            << counted(result.refinements, "refinement") << "; " << result.patches.size()
            << " patches.\nThe variation of mean curvature, S, went from " << number(result.before)
            << " to " << number(result.after) << " in "
            << counted(result.work.hessians, "Newton step") << ".\n";
  print_written(outputs);
}

}  // namespace

Exit run_fair(const FairArguments& arguments) {
  Context context(arguments);
  check_patch_outputs(arguments, context);
  if (!arguments.control.empty()) {
    require_output(arguments.control, {".obj"});
  }
  const sinew::Fairing result = fair_file(arguments, context);
  warn_of_restraints(arguments, result, context);
  for (const std::string& note : result.notes) {
    context.complain(note);
  }
  if (result.status == sinew::FairStatus::unfinished && arguments.iterations != 0) {
    std::cerr << "sinew: the optimisation has not converged; try more --iterations, a larger "
                 "--regularization, or --fix\n";
  }
  if (result.crossing) {
    std::cerr << "sinew: the surface crosses itself at " << place(*result.crossing, 0) << '\n';
  }
  write_fairing(arguments, context, result);
  print_fairing(arguments, context, result);
  return exit_for(!result.crossing);
}

}  // namespace cli
