// `sinew spline`: B-spline patches of a model or a closed mesh.

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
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
  std::size_t faces = 0;
  double volume = 0;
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

Description describe_fit(const sinew::BrepFit& fit) {
  Json kinds = Json::object();
  std::string summary;
  for (int k = 0; k <= static_cast<int>(sinew::SurfaceKind::spline); ++k) {
    const auto kind = static_cast<sinew::SurfaceKind>(k);
    const auto count = std::ranges::count(
        fit.brep.faces, kind, [](const sinew::BrepFace& face) { return face.surface.kind; });
    kinds[to_string(kind)] = count;
    if (count > 0) {
      summary += (summary.empty() ? "" : ", ") + std::string(to_string(kind)) + " " +
                 std::to_string(count);
    }
  }
  return {
      {{"worst", json_of(fit.worst)},
       {"crossing", json_or_null(fit.crossing)},
       {"quads", 0},
       {"vertices", fit.brep.vertices.size()},
       {"rounded", Json()},
       {"surfaces", std::move(kinds)},
       {"edges", fit.brep.edges.size()},
       {"gap", fit.brep.gap}},
      "Faces by kind: " + summary + ". They meet their edges to " + number(fit.brep.gap, 2) + ".",
      fit.brep.faces.size(),
      fit.volume};
}

Description describe_study(const sinew::SplineStudy& fit, bool is_faired) {
  if (fit.brep) {
    return describe_fit(*fit.brep);
  }
  Description about =
      fit.quads ? describe_fit(*fit.quads, is_faired) : describe_fit(fit.icosahedral.value());
  about.faces = fit.patches().size();
  about.volume = sinew::enclosed_volume(fit.patches());
  return about;
}

/// A patch file holds only whole patches, so it rules out edges.
bool keeps_edges(const SplineArguments& arguments, Context& context, const sinew::Solid& solid) {
  if (arguments.smooth || arguments.fair || arguments.method != "quad") {
    return false;
  }
  const auto is_json = [](const std::string& path) { return has_extension(path, ".json"); };
  const bool has_patch_file = std::ranges::any_of(arguments.outputs, is_json);
  if (has_patch_file && !solid.threshold && sinew::is_machined(solid.mesh, solid.room())) {
    context.warn({"a .json output holds only smooth patches; leave it out to keep the edges"});
  }
  return !has_patch_file;
}

sinew::SplineStudy fit_patches(const SplineArguments& arguments, Context& context,
                               const sinew::Solid& solid) {
  try {
    return sinew::fit_solid(solid,
                            {arguments.method == "icosahedral", arguments.level, arguments.fair,
                             progress_line(), keeps_edges(arguments, context, solid), step_check()},
                            context.executor());
  } catch (const sinew::InputError& error) {
    throw sinew::InputError(arguments.model + ": " + error.what());
  }
}

/// A layer for each kind of surface, and the edges.
std::vector<Layer> face_layers(const sinew::BrepFit& fit) {
  constexpr std::array roles = {Role::surface, Role::counterpart, Role::peak,
                                Role::bridge,  Role::pit,         Role::membrane};
  constexpr std::array names = {"Planes", "Cylinders", "Cones", "Spheres", "Tori", "Splines"};
  std::vector<Layer> layers;
  for (std::size_t kind = 0; kind < roles.size(); ++kind) {
    sinew::Mesh mesh;
    for (std::size_t k = 0; k < fit.faces.size(); ++k) {
      if (static_cast<std::size_t>(fit.brep.faces[fit.faces[k]].surface.kind) == kind) {
        const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
        std::ranges::for_each(fit.mesh.triangles[k], [&](std::uint32_t own) {
          mesh.vertices.push_back(fit.mesh.vertices[own]);
        });
        mesh.triangles.push_back({first, first + 1, first + 2});
      }
    }
    if (!mesh.triangles.empty()) {
      layers.push_back({names.at(kind), roles.at(kind), {{std::move(mesh)}}});
    }
  }
  Layer& edges = layers.emplace_back(Layer{"Edges", Role::skeleton});
  for (const sinew::Path& path : fit.edges) {
    edges.lines.push_back({path});
  }
  return layers;
}

Page spline_page(const SplineArguments& arguments, const sinew::SplineStudy& fit,
                 const Description& about) {
  return {title_of(arguments),
          {fit.done ? "Within " + number(fit.error, 3) + " of the input" : fit.trouble, fit.done},
          {{"Faces", std::to_string(about.faces)}, {"Method", about.summary}},
          fit.brep ? face_layers(*fit.brep)
                   : std::vector{curvature_layer("Surface", fit.patches(), arguments),
                                 border_layer(fit.patches())}};
}

void write_faces(const SplineArguments& arguments, Context& context, const sinew::BrepFit& fit,
                 const std::function<Page()>& page) {
  context.warn_unused(arguments.divisions.has_value(), "--divisions",
                      "faces with edges keep the input's triangles");
  sinew::OutputSet outputs;
  for (const std::string& output : arguments.outputs) {
    outputs.add(output, [&](const std::filesystem::path& path) {
      if (has_extension(path, ".html")) {
        write_page(path, page());
      } else if (is_step(path)) {
        sinew::write_brep(path, fit.brep, step_options(arguments, context));
      } else {
        sinew::write_mesh(path, fit.mesh, context.writing());
      }
    });
  }
  outputs.commit();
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
  const Description about = describe_study(fit, arguments.fair);
  const auto page = [&] { return with_harm(spline_page(arguments, fit, about), solid); };
  if (fit.brep) {
    write_faces(arguments, context, *fit.brep, page);
  } else {
    write_patch_outputs(arguments, context, fit.patches(), page);
  }
  context.complain(fit.trouble);
  const sinew::Betti betti = sinew::measure(solid.mesh).betti;
  if (arguments.json) {
    Json json = {{"outputs", arguments.outputs},
                 {"method", arguments.method},
                 {"threshold", json_or_null(solid.threshold)},
                 {"mesh_certified", solid.threshold ? Json(solid.certified) : Json()},
                 {"harm", json_or_null(solid.harm)},
                 {"faces", about.faces},
                 {"betti", betti},
                 {"volume", about.volume},
                 {"tolerance", solid.tolerance},
                 {"error", fit.error},
                 {"done", fit.done}};
    json.update(about.facts);
    context.print(json);
  } else {
    print_harm(solid);
    std::cout << "The solid has " << shape(betti) << ". Its " << counted(about.faces, "face")
              << " are within " << number(fit.error, 3) << " of the input, by sampling.\n"
              << about.summary << '\n';
    print_written(arguments.outputs);
  }
  return exit_for(fit.done);
}

}  // namespace cli
