// `sinew thickness`: maximal spheres of a model, a mesh or a CAD solid.

#include <cstddef>
#include <filesystem>
#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "context.hpp"
#include "page.hpp"
#include "paths.hpp"
#include "sinew/io/write_mesh.hpp"
#include "sinew/io/write_thickness.hpp"
#include "sinew/thickness/legend.hpp"
#include "sinew/workflow/solid.hpp"
#include "study_report.hpp"
#include "words.hpp"

namespace cli {
namespace {

/// What was measured, with what the outputs share.
struct Measurement : sinew::ThicknessStudy {
  std::string unit{};
  std::optional<sinew::Thickness> thinnest{};
  sinew::ThicknessLegend legend{};

  [[nodiscard]] std::string length(double value) const {
    return number(value) + (unit.empty() ? "" : " " + unit);
  }
};

Measurement measure_input(const ThicknessArguments& arguments, const Context& context,
                          const sinew::Input& input) {
  const sinew::ThicknessQuery query{
      .at = arguments.point ? std::optional(sinew::Vector3(arguments.point->data())) : std::nullopt,
      .map = !arguments.outputs.empty() || !arguments.medial.empty(),
      .least = arguments.least,
      .crease = arguments.crease,
      .options = {arguments.spacing, arguments.wall_angle}};
  Measurement result{sinew::thickness_of(input, query, context.options(), context.executor()),
                     input.cad.unit};
  if (result.map) {
    result.thinnest = sinew::thinnest_wall(*result.map);
    result.legend = sinew::thickness_legend(*result.map);
  }
  return result;
}

Json boundary_json(const sinew::Input& input, const Measurement& result) {
  if (result.threshold) {
    return {{"boundary", "field"},
            {"threshold", *result.threshold},
            {"mesh_certified", result.certified},
            {"harm", json_or_null(result.harm)}};
  }
  if (result.crease) {
    return {{"boundary", "mesh"}, {"crease", *result.crease}};
  }
  return {{"boundary", "nurbs"}, {"unit", result.unit}, {"solids", input.cad.solids.size()}};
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

Json measurement_json(const sinew::Input& input, const Measurement& result,
                      const std::vector<std::string>& outputs) {
  Json json = boundary_json(input, result);
  if (result.at) {
    json.update(sphere_json(*result.at));
  }
  if (result.map) {
    const sinew::Range legend = result.legend.range;
    json.update({{"outputs", outputs},
                 {"points", result.map->spheres.size()},
                 {"spacing", result.map->spacing},
                 {"legend", {legend.lower, legend.upper}},
                 {"thinnest", result.thinnest ? sphere_json(*result.thinnest) : Json()},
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
  return result.threshold ? "the surface"
                          : listed("face", {region.faces.begin(), region.faces.end()});
}

std::string thinnest_text(const Measurement& result, const sinew::ThicknessMap& map) {
  const std::optional<sinew::Thickness>& wall = result.thinnest;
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
  print_list(result.regions.size(), [&](std::size_t k) {
    const sinew::ThinRegion& region = result.regions[k];
    return result.length(region.thinnest.thickness()) + " at " +
           place(region.thinnest.centre, 1e3 * map.spacing) + ", area " + number(region.area, 3) +
           " of " + faces_text(result, region);
  });
}

Page thickness_page(const ThicknessArguments& arguments, const Measurement& result,
                    const sinew::ThicknessMap& map) {
  const ScalarMap colours{.name = "Wall thickness",
                          .values = result.legend.values,
                          .unit = result.unit,
                          .range = result.legend.range};
  Page page{title_of(arguments),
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
  if (const std::optional<sinew::Thickness>& wall = result.thinnest; wall && !arguments.least) {
    add(*wall, "", faces_text(result, {*wall, 0, {wall->first.face, wall->second.face}}));
  }
  return page;
}

void write_map(const ThicknessArguments& arguments, const Measurement& result,
               const sinew::ThicknessMap& map) {
  sinew::OutputSet outputs;
  if (!arguments.medial.empty()) {
    outputs.add(arguments.medial, [&](const std::filesystem::path& path) {
      sinew::write_mesh(path, sinew::medial_surface(map));
    });
  }
  for (const std::string& output : arguments.outputs) {
    outputs.add(output, [&](const std::filesystem::path& path) {
      if (has_extension(path, ".ply")) {
        sinew::write_thickness(path, map);
      } else {
        write_page(path, with_harm(thickness_page(arguments, result, map), result));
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
  Context context(arguments);
  const sinew::Input input = context.open();
  const Measurement result = measure_input(arguments, context, input);
  context.warn(result.warnings);
  context.complain(result.trouble);
  const std::vector<std::string> outputs = all_outputs(arguments.outputs, arguments.medial);
  if (result.map) {
    write_map(arguments, result, *result.map);
  }
  if (arguments.json) {
    context.print(measurement_json(input, result, outputs));
    return exit_for(result.done);
  }
  print_harm(result);
  if (result.at) {
    print_sphere(result, *result.at);
  }
  if (result.map) {
    print_map(arguments, result, *result.map);
  }
  print_written(outputs);
  return exit_for(result.done);
}

}  // namespace cli
