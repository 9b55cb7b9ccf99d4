// `sinew thickness`: maximal spheres of a model, a mesh or a CAD solid.

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <iostream>
#include <optional>
#include <string>
#include <string_view>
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
      .options = {arguments.spacing, arguments.wall_angle},
      .most = arguments.most,
      .strict = arguments.strict};
  Measurement result{sinew::thickness_of(input, query, context.options(), context.executor()),
                     input.unit};
  if (result.map) {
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
    return {
        {"boundary", "mesh"}, {"crease", *result.crease}, {"opening", json_or_null(input.opening)}};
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

Json region_json(const sinew::Thickness& sphere, double area, const std::vector<std::size_t>& faces,
                 sinew::PlaceKind kind) {
  return {{"thickness", sphere.thickness()},
          {"radius", sphere.radius},
          {"position", json_of(sphere.centre)},
          {"area", area},
          {"faces", faces},
          {"kind", to_string(kind)}};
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
                 {"nominal", json_or_null(result.nominal)},
                 {"tolerance", result.tolerance},
                 {"regions", Json::array()},
                 {"thick_regions", Json::array()}});
  }
  for (const sinew::ThinRegion& region : result.regions) {
    json["regions"].push_back(region_json(region.thinnest, region.area, region.faces, region.kind));
  }
  for (const auto& [thickest, area, faces] : result.thick_regions) {
    json["thick_regions"].push_back(region_json(thickest, area, faces, sinew::PlaceKind::wall));
  }
  return json;
}

/// A model's are only the triangles of a mesh that the user never sees.
std::string faces_text(const Measurement& result, const std::vector<std::size_t>& faces) {
  return result.threshold ? "the surface" : listed("face", {faces.begin(), faces.end()});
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

/// Walls and necks first, as they matter most.
std::vector<sinew::ThinRegion> by_weight(std::vector<sinew::ThinRegion> regions) {
  std::ranges::stable_partition(regions, sinew::is_structural, &sinew::ThinRegion::kind);
  return regions;
}

std::size_t count_structural(const Measurement& result) {
  return static_cast<std::size_t>(
      std::ranges::count_if(result.regions, sinew::is_structural, &sinew::ThinRegion::kind));
}

std::string search_text(const ThicknessArguments& arguments, const Measurement& result) {
  return "Thinner than " + result.length(arguments.least.value_or(0)) + ", searched to within " +
         number(result.tolerance, 2) + ": " + std::to_string(count_structural(result)) +
         " of walls and necks, and " +
         std::to_string(result.regions.size() - count_structural(result)) + " of tips and details";
}

void print_map(const ThicknessArguments& arguments, const Measurement& result,
               const sinew::ThicknessMap& map) {
  std::cout << "Measured " << counted(map.spheres.size(), "point")
            << ". A thickness is twice the radius of the "
            << "largest sphere.\n"
            << (result.nominal
                    ? "The nominal wall is " + result.length(*result.nominal) + " thick.\n"
                    : "")
            << thinnest_text(result, map) << ".\n";
  const auto line = [&](const sinew::Thickness& sphere, double area,
                        const std::vector<std::size_t>& faces) {
    return result.length(sphere.thickness()) + " at " + place(sphere.centre, 1e3 * map.spacing) +
           (area > 0 ? ", area " + number(area, 3) + " of " : ", between ") +
           faces_text(result, faces);
  };
  if (arguments.least) {
    std::cout << search_text(arguments, result) << ".\n";
  }
  const std::vector<sinew::ThinRegion> regions = by_weight(result.regions);
  print_list(regions.size(), [&](std::size_t k) {
    return std::string(to_string(regions[k].kind)) + " of " +
           line(regions[k].thinnest, regions[k].area, regions[k].faces);
  });
  if (arguments.most) {
    std::cout << "Thicker than " << result.length(*arguments.most)
              << ", among the points: " << counted(result.thick_regions.size(), "region") << ".\n";
  }
  print_list(result.thick_regions.size(), [&](std::size_t k) {
    const auto& [thickest, area, faces] = result.thick_regions[k];
    return line(thickest, area, faces);
  });
}

std::vector<Fact> thickness_facts(const ThicknessArguments& arguments, const Measurement& result) {
  std::vector<Fact> facts = {
      {"Nominal wall", result.nominal ? result.length(*result.nominal) : "none"},
      {"Thickness", "twice the radius of the largest sphere"},
      {"Grey", "beside an edge, which is not a thin wall"}};
  if (arguments.least) {
    facts.push_back({"Regions", search_text(arguments, result)});
  }
  for (const std::string& warning : result.warnings) {
    facts.push_back({"Warning", warning});
  }
  return facts;
}

Page thickness_page(const ThicknessArguments& arguments, const Measurement& result,
                    const sinew::ThicknessMap& map) {
  const ScalarMap colours{.name = "Wall thickness",
                          .values = result.legend.values,
                          .unit = result.unit,
                          .range = result.legend.range};
  const std::vector<std::string> columns = {"Place", "Area", "Of"};
  Page page{title_of(arguments),
            {thinnest_text(result, map),
             result.done && count_structural(result) == 0 && result.thick_regions.empty()},
            thickness_facts(arguments, result),
            {{.name = "Surface", .meshes = {{map.mesh, {colours}}}},
             {.name = "Medial surface",
              .meshes = {{sinew::medial_surface(map), {colours}}},
              .visible = false},
             {.name = "Thin places", .role = Role::defect},
             {.name = "Tips and details", .role = Role::skeleton},
             {.name = "Thick places", .role = Role::defect}},
            {{"Thin places", columns}, {"Tips and details", columns}, {"Thick places", columns}}};
  const auto add = [&](std::size_t list, std::string_view kind, const sinew::Thickness& sphere,
                       double area, const std::vector<std::size_t>& faces) {
    Layer& layer = page.layers.at(2 + list);
    layer.lines.push_back({{sphere.first.position, sphere.centre, sphere.second.position}});
    layer.points.push_back({sphere.centre});
    page.tables.at(list).rows.push_back(
        {{std::string(kind) + " of " + result.length(sphere.thickness()),
          area > 0 ? number(area, 3) : "", faces_text(result, faces)},
         sphere.centre,
         layer.role,
         4 * sphere.radius + 4 * map.spacing});
  };
  for (const sinew::ThinRegion& region : result.regions) {
    add(is_structural(region.kind) ? 0 : 1, to_string(region.kind), region.thinnest, region.area,
        region.faces);
  }
  if (const std::optional<sinew::Thickness>& wall = result.thinnest; wall && !arguments.least) {
    add(0, "thinnest", *wall, 0, {wall->first.face, wall->second.face});
  }
  for (const auto& [thickest, area, faces] : result.thick_regions) {
    add(2, "sphere", thickest, area, faces);
  }
  return page;
}

void write_map(const ThicknessArguments& arguments, const Measurement& result,
               const sinew::ThicknessMap& map) {
  sinew::OutputSet outputs;
  if (!arguments.medial.empty()) {
    outputs.add(arguments.medial, [&](const std::filesystem::path& path) {
      has_extension(path, ".ply") ? sinew::write_medial_surface(path, map)
                                  : sinew::write_mesh(path, sinew::medial_surface(map));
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
  context.complain(input.opening ? "" : result.trouble);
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
