// `sinew mould`: both halves of a mould, or why there is none.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <iostream>
#include <string>
#include <system_error>
#include <utility>
#include <vector>

#include "parting_report.hpp"
#include "patch_outputs.hpp"
#include "sinew/mould/mould.hpp"
#include "sinew/workflow/solid.hpp"
#include "study_report.hpp"

namespace cli {
namespace {

using MouldPlaces = std::vector<sinew::MouldPlace>;

std::string mould_verdict(const sinew::Mould& mould) {
  const auto first_of = [&](const MouldPlaces& places, const std::string& noun) {
    return "The part has " + counted(places.size(), noun) +
           (places.size() > 1 ? ", the largest at " : ", at ") +
           place(places[0].position, 1e3 * mould.tolerance);
  };
  if (!mould.voids.empty()) {
    return first_of(mould.voids, "void");
  }
  if (!mould.undercuts.empty()) {
    const sinew::MouldPlace& first = mould.undercuts[0];
    return first_of(mould.undercuts, "undercut") + ", " + number(first.depth, 3) + " deep; " +
           (first.side_core ? "a side core could leave it along " + place(*first.side_core, 1)
                            : "no one direction for a side core was found");
  }
  return "Both halves slide off";
}

Json places_json(const MouldPlaces& places) {
  Json list = Json::array();
  for (const sinew::MouldPlace& one : places) {
    list.push_back({{"position", json_of(one.position)}, {"area", one.area}, {"draft", one.draft}});
  }
  return list;
}

Json undercuts_json(const MouldPlaces& undercuts) {
  Json list = places_json(undercuts);
  for (std::size_t k = 0; k < undercuts.size(); ++k) {
    list[k].update(
        {{"depth", undercuts[k].depth}, {"side_core", json_or_null(undercuts[k].side_core)}});
  }
  return list;
}

Json fittings_json(const std::vector<sinew::MouldFitting>& fittings) {
  Json list = Json::array();
  for (const sinew::MouldFitting& one : fittings) {
    list.push_back({{"position", json_of(one.position)}, {"diameter", one.diameter}});
  }
  return list;
}

Json curve_json(const sinew::NurbsCurve& curve) {
  return {{"degree", curve.basis.degree},
          {"knots", curve.basis.knots},
          {"points", json_list(curve.points)}};
}

Json mould_json(const sinew::Mould& mould, const std::vector<std::string>& outputs) {
  Json json = {{"outputs", outputs},
               {"status", to_string(mould.status)},
               {"message", mould_verdict(mould)},
               {"pull", json_of(mould.pull)},
               {"tolerance", mould.tolerance},
               {"voids", places_json(mould.voids)},
               {"undercuts", undercuts_json(mould.undercuts)},
               {"low_draft", places_json(mould.low_draft)}};
  if (mould.status == sinew::MouldStatus::done) {
    const sinew::Matrix3& axes = mould.block.axes;
    json.update({{"parting", parting_json(mould.parting)},
                 {"gates", fittings_json(mould.gates)},
                 {"vents", fittings_json(mould.vents)},
                 {"keys", fittings_json(mould.keys)},
                 {"silhouettes", Json::array()},
                 {"silhouette_error", mould.silhouette_error},
                 {"pared", mould.pared},
                 {"fill_error", mould.fill_error},
                 {"block",
                  {{"centre", json_of(mould.block.centre)},
                   {"half", json_of(mould.block.half)},
                   {"axes", json_list(sinew::Path{axes.col(0), axes.col(1), axes.col(2)})}}}});
    json["parting"]["kind"] = to_string(mould.parting_kind);
    for (const sinew::NurbsCurve& curve : mould.silhouettes) {
      json["silhouettes"].push_back(curve_json(curve));
    }
  }
  return json;
}

std::string surface_text(const sinew::Mould& mould) {
  const Patches& patches = mould.parting.patches;
  if (mould.parting_kind == sinew::PartingKind::smooth) {
    return "smooth, in " + parting_text(mould.parting);
  }
  if (mould.parting_kind == sinew::PartingKind::stepped) {
    return "stepped, in " + std::to_string(patches.size()) + " flat patches";
  }
  return "the plane through " + place(patches[0].at(0.5, 0.5), 1e3 * mould.tolerance) +
         (patches.size() > 1 ? ", and upright shut-offs" : "");
}

std::vector<Fact> mould_facts(const MouldArguments& arguments, const sinew::Mould& mould) {
  std::vector<Fact> facts = {{"Pull", place(mould.pull, 1) + (arguments.pull ? "" : ", by search")},
                             {"Draft", counted(mould.low_draft.size(), "place") + " below " +
                                           number(arguments.draft) + " degrees"}};
  if (!mould.low_draft.empty()) {
    facts.back().text += ", the largest at " +
                         place(mould.low_draft[0].position, 1e3 * mould.tolerance) +
                         " with the area " + number(mould.low_draft[0].area, 3);
  }
  if (mould.status == sinew::MouldStatus::done) {
    facts.push_back({"Silhouette", counted(mould.silhouettes.size(), "curve") + " within " +
                                       number(mould.silhouette_error, 2) + " of the part"});
    facts.push_back({"Parting surface", surface_text(mould)});
    facts.push_back({"Halves", "with the part, they fill the block to " +
                                   number(100 * mould.fill_error, 2) + "%; overhangs of up to " +
                                   number(mould.pared, 2) + " were pared away"});
  }
  if (!mould.gates.empty()) {
    facts.push_back({"Pouring", counted(mould.gates.size(), "gate") + " and " +
                                    counted(mould.vents.size(), "vent") + "; pour at " +
                                    place(mould.gates[0].position, 1e3 * mould.tolerance)});
  }
  return facts;
}

Layer draft_layer(const sinew::Mesh& part, const sinew::Vector3& pull) {
  sinew::DraftMap draft = sinew::draft_map(part, pull);
  ScalarMap map{"Draft", std::move(draft.degrees), "degrees", ColourScale::diverging,
                sinew::Range{-20, 20}};
  return {.name = "Part", .meshes = {{std::move(draft.mesh), {std::move(map)}}}};
}

/// Drawn apart from the part.
Layer half_layer(std::string name, sinew::Mesh half, const sinew::Vector3& shift, double opacity) {
  std::ranges::for_each(half.vertices, [&](sinew::Vector3& vertex) { vertex += shift; });
  return {.name = std::move(name),
          .role = Role::counterpart,
          .meshes = {{sinew::draft_map(std::move(half), shift.normalized()).mesh}},
          .opacity = opacity,
          .shift = shift};
}

std::vector<PlaceTable> mould_tables(const sinew::Mould& mould) {
  const auto where = [&](const sinew::Vector3& at) { return place(at, 1e3 * mould.tolerance); };
  std::vector<PlaceTable> tables = {{"Voids", {"Place", "Area"}},
                                    {"Undercuts", {"Place", "Area", "Depth", "Side core"}},
                                    {"Gates, vents and keys", {"Kind", "Place", "Diameter"}},
                                    {"Low draft", {"Place", "Area", "Draft"}}};
  for (const sinew::MouldPlace& one : mould.voids) {
    tables[0].rows.push_back({{where(one.position), number(one.area, 3)}, one.position});
  }
  for (const sinew::MouldPlace& one : mould.undercuts) {
    tables[1].rows.push_back({{where(one.position), number(one.area, 3), number(one.depth, 3),
                               one.side_core ? place(*one.side_core, 1) : "not found"},
                              one.position});
  }
  for (const auto& [kind, fittings] :
       {std::pair("gate", &mould.gates), {"vent", &mould.vents}, {"key", &mould.keys}}) {
    for (const sinew::MouldFitting& one : *fittings) {
      tables[2].rows.push_back(
          {{kind, where(one.position), number(one.diameter, 3)}, one.position, Role::counterpart});
    }
  }
  for (const sinew::MouldPlace& one : mould.low_draft) {
    tables[3].rows.push_back(
        {{where(one.position), number(one.area, 3), number(one.draft, 2)}, one.position});
  }
  return tables;
}

Layer line_layer(const sinew::Mould& mould) {
  Layer layer{"Parting line", Role::skeleton};
  for (const sinew::NurbsCurve& curve : mould.silhouettes) {
    sinew::Path& path = layer.lines.emplace_back().path;
    const std::vector<double> breaks = curve.basis.breaks();
    for (std::size_t k = 1; k < breaks.size(); ++k) {
      for (const double share : {0.0, 0.25, 0.5, 0.75}) {
        path.push_back(curve.at(std::lerp(breaks[k - 1], breaks[k], share)));
      }
    }
    path.push_back(curve.points.back());
  }
  return layer;
}

Page mould_page(const MouldArguments& arguments, const sinew::Solid& solid,
                const sinew::Mould& mould) {
  const bool is_done = mould.status == sinew::MouldStatus::done;
  Page page{title_of(arguments),
            {is_done ? mould_verdict(mould) : "No mould", is_done},
            mould_facts(arguments, mould),
            {draft_layer(solid.mesh, mould.pull), {"Undercuts and voids", Role::defect}},
            mould_tables(mould)};
  page.facts.insert(page.facts.begin(), is_done ? 0 : 1, {"Cause", mould_verdict(mould)});
  for (const std::vector<std::string>* warnings : {&solid.warnings, &mould.warnings}) {
    for (const std::string& warning : *warnings) {
      page.facts.push_back({"Warning", warning});
    }
  }
  for (const MouldPlaces* places : {&mould.voids, &mould.undercuts}) {
    for (const sinew::MouldPlace& one : *places) {
      page.layers[1].points.push_back({one.position});
    }
  }
  if (is_done) {
    const sinew::Vector3 shift =
        (mould.block.half.z() + 0.5 * mould.block.half.head<2>().norm()) * mould.pull;
    page.layers.push_back(line_layer(mould));
    page.layers.push_back(half_layer("Lower half", mould.lower, -shift, 1));
    page.layers.push_back(half_layer("Upper half", mould.upper, shift, 0.5));
    const std::size_t divisions = mould.parting_kind == sinew::PartingKind::smooth ? 8 : 1;
    page.layers.push_back({.name = "Parting surface",
                           .role = Role::membrane,
                           .meshes = {{sinew::tessellate(mould.parting.patches, divisions)}},
                           .visible = false,
                           .opacity = 0.5});
  }
  return page;
}

std::vector<std::string> write_mould(const MouldArguments& arguments, const Context& context,
                                     const sinew::Solid& solid, const sinew::Mould& mould) {
  std::error_code error;
  if (std::filesystem::create_directories(arguments.output, error); error) {
    throw sinew::WriteError(arguments.output + ": cannot make the folder: " + error.message());
  }
  sinew::OutputSet outputs;
  std::vector<std::string> names;
  const auto add = [&](const std::string& name, const sinew::OutputSet::Writer& write) {
    outputs.add(names.emplace_back(std::filesystem::path(arguments.output) / name), write);
  };
  if (mould.status == sinew::MouldStatus::done) {
    for (const auto& mesh : {std::pair("upper.", &mould.upper),
                             {"lower.", &mould.lower},
                             {"casting.", &mould.casting}}) {
      add(mesh.first + arguments.format, [&](const std::filesystem::path& path) {
        sinew::write_mesh(path, *mesh.second, context.writing());
      });
    }
    for (const char* const name : {"parting.step", "parting.json"}) {
      add(name, [&](const std::filesystem::path& path) {
        write_patch_output(arguments, context, path, mould.parting.patches);
      });
    }
  }
  add("report.html", [&](const std::filesystem::path& path) {
    write_page(path, with_harm(mould_page(arguments, solid, mould), solid));
  });
  outputs.commit();
  return names;
}

}  // namespace

Exit run_mould(const MouldArguments& arguments) {
  Context context(arguments);
  const sinew::Input input = context.open();
  const sinew::Solid solid = sinew::solid_of(input, context.options(), context.executor());
  context.warn(solid.warnings);
  context.complain(solid.trouble);
  const sinew::MouldOptions options{
      arguments.pull ? std::optional(sinew::Vector3(arguments.pull->data())) : std::nullopt,
      solid.room(),
      arguments.margin,
      arguments.draft,
      {},
      arguments.gate,
      arguments.keys,
      arguments.shrinkage};
  const sinew::Mould mould = sinew::make_mould(solid.mesh, options, context.executor());
  context.warn(mould.warnings);
  const std::vector<std::string> outputs = write_mould(arguments, context, solid, mould);
  const bool is_done = mould.status == sinew::MouldStatus::done;
  if (!is_done) {
    context.complain("no halves were written. " + mould_verdict(mould) + ".");
  }
  if (arguments.json) {
    Json json = mould_json(mould, outputs);
    json["mesh_certified"] = solid.threshold ? Json(solid.certified) : Json();
    json["harm"] = json_or_null(solid.harm);
    context.print(json);
  } else {
    print_harm(solid);
    std::cout << mould_verdict(mould) << ".\n";
    for (const Fact& fact : mould_facts(arguments, mould)) {
      std::cout << fact.name << ": " << fact.text << ".\n";
    }
    print_written(outputs);
  }
  return exit_for(is_done && solid.done);
}

}  // namespace cli
