// `sinew thickness`: maximal spheres of a model, a mesh or a CAD solid.

#include <cstddef>
#include <filesystem>
#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "cad.hpp"
#include "json.hpp"
#include "output_set.hpp"
#include "page.hpp"
#include "progress.hpp"
#include "sinew/io/write_mesh.hpp"
#include "sinew/io/write_thickness.hpp"
#include "sinew/thickness/field_boundary.hpp"
#include "sinew/thickness/legend.hpp"
#include "sinew/thickness/mesh_boundary.hpp"
#include "sinew/thickness/nurbs_boundary.hpp"
#include "sinew/thickness/regions.hpp"
#include "solid_input.hpp"
#include "surface_arguments.hpp"
#include "words.hpp"

namespace cli {
namespace {

/// What was measured. `about` starts the JSON.
struct Measurement {
  Json about;
  std::string unit{};
  std::optional<sinew::Thickness> at{};
  std::optional<sinew::ThicknessMap> map{};
  std::vector<sinew::ThinRegion> regions{};

  [[nodiscard]] std::string length(double value) const {
    return number(value) + (unit.empty() ? "" : " " + unit);
  }
};

bool wants_map(const ThicknessArguments& arguments) {
  return !arguments.point || !arguments.outputs.empty() || !arguments.medial.empty() ||
         arguments.least;
}

template <sinew::Boundary B>
Measurement measure_boundary(const ThicknessArguments& arguments, const B& boundary,
                             Measurement result) {
  ProgressLine line;
  const sinew::ThicknessOptions options{arguments.spacing, arguments.wall_angle, line.monitor()};
  if (arguments.point) {
    result.at = sinew::thickness_at(boundary, sinew::Vector3(arguments.point->data()), options);
  }
  if (wants_map(arguments)) {
    result.map = sinew::thickness_map(boundary, options, sinew::ThreadExecutor(arguments.threads));
  }
  if (arguments.least && result.map) {
    result.regions = sinew::thin_regions(*result.map, *arguments.least);
  }
  return result;
}

Measurement measure_input(const ThicknessArguments& arguments, Exit& exit) {
  if (is_cad(arguments.model)) {
    CadInput cad = load_cad(arguments.model);
    print_warnings(arguments.model, cad.warnings);
    const Json about = {{"boundary", "nurbs"},
                        {"unit", cad.unit},
                        {"solids", cad.solids.size()},
                        {"warnings", cad.warnings}};
    return measure_boundary(arguments, sinew::NurbsBoundary(std::move(cad.solids)),
                            {about, cad.unit});
  }
  if (std::optional<sinew::SolidMesh> solid = load_solid_mesh(arguments)) {
    const double crease = arguments.crease.value_or(arguments.point ? 0 : 30);
    return measure_boundary(
        arguments, sinew::MeshBoundary(std::move(solid->mesh), {crease}),
        {{{"boundary", "mesh"}, {"crease", crease}, {"warnings", solid->warnings}}});
  }
  const Study model = study(arguments);
  exit = verdict_on(model, arguments);
  const sinew::FieldBoundary boundary(model.field, model.threshold,
                                      surface_of(model, arguments, arguments.tolerance));
  return measure_boundary(
      arguments, boundary,
      {{{"boundary", "field"}, {"threshold", model.threshold}, {"warnings", model.warnings}}});
}

Json sphere_json(const sinew::Thickness& sphere) {
  return {{"radius", sphere.radius},
          {"thickness", sphere.thickness()},
          {"point", json_of(sphere.first.position)},
          {"normal", json_of(sphere.first.normal)},
          {"centre", json_of(sphere.centre)},
          {"contact", json_of(sphere.second.position)},
          {"faces", {sphere.first.face, sphere.second.face}},
          {"angle", sphere.angle},
          {"wall", sphere.is_wall}};
}

Json measurement_json(const ThicknessArguments& arguments, const Measurement& result) {
  Json json = result.about;
  if (result.at) {
    json.update(sphere_json(*result.at));
  }
  if (result.map) {
    const std::optional<sinew::Thickness> thinnest = sinew::thinnest_wall(*result.map);
    const sinew::Range legend = sinew::thickness_legend(*result.map).range;
    json.update({{"outputs", arguments.outputs},
                 {"points", result.map->spheres.size()},
                 {"spacing", result.map->spacing},
                 {"legend", {legend.lower, legend.upper}},
                 {"thinnest", thinnest ? sphere_json(*thinnest) : Json()},
                 {"regions", Json::array()}});
  }
  for (const sinew::ThinRegion& region : result.regions) {
    json["regions"].push_back({{"thickness", region.thinnest.thickness()},
                               {"radius", region.thinnest.radius},
                               {"position", json_of(region.thinnest.centre)},
                               {"area", region.area},
                               {"faces", region.faces}});
  }
  return json;
}

/// A model's are only the triangles of a mesh that the user never sees.
std::string faces_text(const Measurement& result, const sinew::ThinRegion& region) {
  return result.about.contains("threshold")
             ? "the surface"
             : listed("face", {region.faces.begin(), region.faces.end()});
}

std::string thinnest_text(const Measurement& result, const sinew::ThicknessMap& map) {
  const std::optional<sinew::Thickness> wall = sinew::thinnest_wall(map);
  return wall ? "The thinnest wall is " + result.length(wall->thickness()) + " thick, at " +
                    place(wall->centre, 1e3 * map.spacing)
              : "No two faces are opposite enough to make a wall";
}

void print_sphere(const Measurement& result, const sinew::Thickness& sphere) {
  const double scale = sphere.first.position.norm();
  std::cout << "At " << place(sphere.first.position, scale) << " the largest sphere has the radius "
            << result.length(sphere.radius) << ".\nIts centre is " << place(sphere.centre, scale)
            << ", and it also touches " << place(sphere.second.position, scale) << ".\n"
            << (sphere.is_wall
                    ? "The wall is twice that thick: " + result.length(sphere.thickness())
                    : "An edge or a rounding limits it, not a wall: the contacts are " +
                          number(sphere.angle, 3) + " degrees apart")
            << ".\n";
}

void print_map(const ThicknessArguments& arguments, const Measurement& result,
               const sinew::ThicknessMap& map) {
  std::cout << "Measured " << counted(map.spheres.size(), "point")
            << ". A thickness is twice the radius of the "
            << "largest sphere.\n"
            << thinnest_text(result, map) << ".\n";
  if (arguments.least) {
    std::cout << "Thinner than " << result.length(*arguments.least) << ": "
              << counted(result.regions.size(), "region") << ".\n";
  }
  constexpr std::size_t most = 20;
  for (std::size_t k = 0; k < std::min(most, result.regions.size()); ++k) {
    const sinew::ThinRegion& region = result.regions[k];
    std::cout << "  - " << result.length(region.thinnest.thickness()) << " at "
              << place(region.thinnest.centre, 1e3 * map.spacing) << ", area "
              << number(region.area, 3) << " of " << faces_text(result, region) << '\n';
  }
  if (result.regions.size() > most) {
    std::cout << "  and " << result.regions.size() - most << " more; --json lists them all\n";
  }
}

Page thickness_page(const ThicknessArguments& arguments, const Measurement& result,
                    const sinew::ThicknessMap& map) {
  sinew::ThicknessLegend legend = sinew::thickness_legend(map);
  const ScalarMap colours{.name = "Wall thickness",
                          .values = std::move(legend.values),
                          .unit = result.unit,
                          .range = legend.range};
  Page page{std::filesystem::path(arguments.model).filename().string(),
            {thinnest_text(result, map), result.regions.empty()},
            {{"Thickness", "twice the radius of the largest sphere"},
             {"Grey", "beside an edge, which is not a thin wall"},
             {"Points", std::to_string(map.spheres.size())}},
            {{.name = "Surface", .meshes = {{map.mesh, {colours}}}},
             {.name = "Medial surface",
              .meshes = {{sinew::medial_surface(map), {colours}}},
              .visible = false},
             {.name = "Thin places", .role = Role::defect}},
            {{"Thin places", {"Thickness", "Area", "Of"}}}};
  const auto add = [&](const sinew::Thickness& sphere, std::string area, std::string faces) {
    page.layers.back().lines.push_back(
        {{sphere.first.position, sphere.centre, sphere.second.position}});
    page.layers.back().points.push_back({sphere.centre});
    page.tables[0].rows.push_back(
        {{result.length(sphere.thickness()), std::move(area), std::move(faces)}, sphere.centre});
  };
  for (const sinew::ThinRegion& region : result.regions) {
    add(region.thinnest, number(region.area, 3), faces_text(result, region));
  }
  if (const std::optional<sinew::Thickness> wall = sinew::thinnest_wall(map);
      wall && !arguments.least) {
    add(*wall, "", faces_text(result, {*wall, 0, {wall->first.face, wall->second.face}}));
  }
  return page;
}

void write_map(const ThicknessArguments& arguments, const Measurement& result,
               const sinew::ThicknessMap& map) {
  OutputSet outputs;
  if (!arguments.medial.empty()) {
    outputs.add(arguments.medial, [&](const std::string& path) {
      sinew::write_mesh(path, sinew::medial_surface(map));
    });
  }
  for (const std::string& output : arguments.outputs) {
    outputs.add(output, [&](const std::string& path) {
      if (has_extension(path, ".ply")) {
        sinew::write_thickness(path, map);
      } else {
        write_page(path, thickness_page(arguments, result, map));
      }
    });
  }
  outputs.commit();
}

}  // namespace

Exit run_thickness(const ThicknessArguments& arguments) {
  for (const std::string& output : arguments.outputs) {
    require_output(output, {".ply", ".html"});
  }
  if (!arguments.medial.empty()) {
    require_output(arguments.medial, {".obj", ".ply"});
  }
  Exit exit = Exit::done;
  const Measurement result = measure_input(arguments, exit);
  if (result.map) {
    write_map(arguments, result, *result.map);
  }
  if (arguments.json) {
    print(measurement_json(arguments, result));
    return exit;
  }
  if (result.at) {
    print_sphere(result, *result.at);
  }
  if (result.map) {
    print_map(arguments, result, *result.map);
  }
  print_written(arguments.outputs);
  return exit;
}

}  // namespace cli
