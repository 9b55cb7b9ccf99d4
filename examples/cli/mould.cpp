// `sinew mould`: both halves of a mould, or why there is none.

#include <algorithm>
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
    return first_of(mould.undercuts, "undercut");
  }
  return mould.status == sinew::MouldStatus::done ? "Both halves slide off"
                                                  : "There is no parting surface: " + mould.reason;
}

Json places_json(const MouldPlaces& places) {
  Json list = Json::array();
  for (const sinew::MouldPlace& one : places) {
    list.push_back({{"position", json_of(one.position)}, {"area", one.area}, {"draft", one.draft}});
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
               {"undercuts", places_json(mould.undercuts)},
               {"low_draft", places_json(mould.low_draft)}};
  if (mould.status == sinew::MouldStatus::done) {
    const sinew::Matrix3& axes = mould.block.axes;
    json.update({{"parting", parting_json(mould.parting)},
                 {"silhouettes", Json::array()},
                 {"silhouette_error", mould.silhouette_error},
                 {"pared", mould.pared},
                 {"fill_error", mould.fill_error},
                 {"block",
                  {{"centre", json_of(mould.block.centre)},
                   {"half", json_of(mould.block.half)},
                   {"axes", json_list(sinew::Path{axes.col(0), axes.col(1), axes.col(2)})}}}});
    for (const sinew::NurbsCurve& curve : mould.silhouettes) {
      json["silhouettes"].push_back(curve_json(curve));
    }
  }
  return json;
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
    facts.push_back({"Parting surface", parting_text(mould.parting)});
    facts.push_back({"Halves", "with the part, they fill the block to " +
                                   number(100 * mould.fill_error, 2) + "%; overhangs of up to " +
                                   number(mould.pared, 2) + " were pared away"});
  }
  return facts;
}

Layer draft_layer(const sinew::Mesh& part, const sinew::Vector3& pull) {
  sinew::DraftMap draft = sinew::draft_map(part, pull);
  ScalarMap map{"Draft", std::move(draft.degrees), "degrees", ColourScale::diverging,
                sinew::Range{-20, 20}};
  return {.name = "Part", .meshes = {{std::move(draft.mesh), {std::move(map)}}}};
}

/// Drawn well apart from the part.
Layer half_layer(std::string name, sinew::Mesh half, const sinew::Vector3& shift, bool visible) {
  std::ranges::for_each(half.vertices, [&](sinew::Vector3& vertex) { vertex += shift; });
  return {.name = std::move(name),
          .role = Role::counterpart,
          .meshes = {{sinew::draft_map(std::move(half), shift.normalized()).mesh}},
          .visible = visible};
}

Page mould_page(const MouldArguments& arguments, const sinew::Mesh& part,
                const sinew::Mould& mould) {
  const bool is_done = mould.status == sinew::MouldStatus::done;
  Page page{title_of(arguments),
            {mould_verdict(mould), is_done},
            mould_facts(arguments, mould),
            {draft_layer(part, mould.pull), {"Undercuts and voids", Role::defect}}};
  for (const auto& [title, places] : {std::pair("Voids", &mould.voids),
                                      {"Undercuts", &mould.undercuts},
                                      {"Low draft", &mould.low_draft}}) {
    PlaceTable& table = page.tables.emplace_back(PlaceTable{title, {"Place", "Area", "Draft"}});
    for (const sinew::MouldPlace& one : *places) {
      table.rows.push_back(
          {{place(one.position, 1e3 * mould.tolerance), number(one.area, 3), number(one.draft, 2)},
           one.position});
      page.layers[1].points.insert(page.layers[1].points.end(), places == &mould.low_draft ? 0 : 1,
                                   {one.position});
    }
  }
  if (is_done) {
    const sinew::Vector3 shift = 0.4 * mould.block.half.norm() * mould.pull;
    page.layers.push_back({.name = "Parting surface",
                           .role = Role::membrane,
                           .meshes = {{sinew::tessellate(mould.parting.patches, 8)}},
                           .opacity = 0.5});
    page.layers.push_back(border_layer(mould.parting.patches));
    page.layers.push_back(half_layer("Lower half", mould.lower, -shift, true));
    page.layers.push_back(half_layer("Upper half", mould.upper, shift, false));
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
    write_page(path, with_harm(mould_page(arguments, solid.mesh, mould), solid));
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
      solid.room(), arguments.margin, arguments.draft};
  const sinew::Mould mould = sinew::make_mould(solid.mesh, options, context.executor());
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
