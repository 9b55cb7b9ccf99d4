// `sinew view`: a study as an interactive page.

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <iostream>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "context.hpp"
#include "label_maps.hpp"
#include "page.hpp"
#include "paths.hpp"
#include "sinew/morse/solid_complex.hpp"
#include "view_layers.hpp"
#include "view_stops.hpp"
#include "view_tables.hpp"

namespace cli {
namespace {

/// The surfaces of a page, and what is known at the study's threshold.
struct Showing {
  std::vector<PageMesh> meshes;
  std::optional<Slider> slider{};
  std::string claim{};  ///< About the mesh, if there is no slider to tell of it.
  sinew::Betti betti{};
  bool certified = false;
  bool matches = false;
  bool is_molecule = false;
};

/// They colour the places that repair has changed.
std::vector<ScalarMap> repair_maps(const sinew::Study& study) {
  std::vector<ScalarMap> maps;
  const auto add = [&](const std::string& name, std::vector<double> values, double unchanged,
                       const std::string& unit, const sinew::Range& range) {
    for (double& value : values) {
      value = std::abs(value - unchanged) < 1e-3 ? std::nan("") : value;
    }
    maps.push_back({name, std::move(values), unit, ColourScale::sequential, range});
  };
  if (study.harm && study.harm->largest_move > 0) {
    add("Moved by repair", study.harm->moves, 0, "radii", {0, study.harm->largest_move_share});
  }
  if (study.harm && study.harm->least_share < 1) {
    add("Left by repair", study.harm->shares, 1, "share of the radius",
        {study.harm->least_share, 1});
  }
  return maps;
}

Showing show_skin(const sinew::Input& input, const sinew::Study& study) {
  return {.meshes = {{study.surface, repair_maps(study)}},
          .claim = mesh_claim(study.surface),
          .betti = study.measures.betti,
          .certified = study.certified,
          .matches = study.matches,
          .is_molecule = is_molecule(input, study)};
}

/// A search that was not finished may leave the threshold in no interval. There is then no slider.
Showing show_sweep(const sinew::Study& study, const Context& context) {
  const std::vector<sinew::Interval>& intervals = study.report.value().sweep.intervals;
  const auto home = std::ranges::find_if(
      intervals, [&](const sinew::Interval& one) { return one.contains(study.threshold.value()); });
  if (home == intervals.end()) {
    sinew::StudyOptions options = context.options();
    options.tolerance = view_tolerance(study, options);
    const sinew::Surface surface = sinew::surface_of(study, options, context.executor());
    return {.meshes = {{surface}}, .claim = mesh_claim(surface), .betti = measure(surface).betti};
  }
  MeshedSlider meshed =
      mesh_stops(study, context, static_cast<std::size_t>(home - intervals.begin()));
  return {.meshes = std::move(meshed.meshes),
          .slider = std::move(meshed.slider),
          .betti = home->betti,
          .certified = meshed.proven,
          .matches = home->match >= sinew::Match::webbed};
}

/// Where every threshold is analysed, the meshes are the page's own, and are labelled here.
void add_labels(const sinew::Input& input, const sinew::Study& study, const Context& context,
                Showing& showing) {
  const std::string owner = input.kind == sinew::InputKind::molecule ? "Atom" : "Node";
  for (PageMesh& part : showing.meshes) {
    part = with_labels(
        part, study.report ? labels_of(part.mesh, input, study, context.executor()) : study.labels,
        input.is_network() ? owner : "Primitive");
  }
}

Headline headline_of(const sinew::Study& study, const Showing& showing) {
  const std::string where = " at the threshold " + number(study.threshold.value(), 4);
  if (!showing.certified) {
    return {"Not proven" + where, false};
  }
  if (showing.is_molecule) {
    return {"Proven" + where, true};
  }
  return {(showing.matches ? "Matches its skeleton" : "Differs from its skeleton") + where,
          showing.matches};
}

void add_analysis_facts(std::vector<Fact>& facts, const sinew::Report& report) {
  const sinew::CriticalSet& critical = report.critical;
  const std::optional<sinew::Recommendation>& choice = report.recommended;
  facts.push_back({"Skeleton", shape(report.skeleton.betti())});
  facts.push_back({"Recommended", choice ? span(choice->lower, choice->upper)
                                         : "Nothing. " + why_no_threshold(report)});
  facts.push_back(
      {"Critical points", std::to_string(critical.points.size()) +
                              (critical.certified ? ", certified" : ", and there may be others")});
  if (critical.has_flat_region()) {
    facts.push_back({"Flat places",
                     "the points, events and complex shown are those of a slightly "
                     "tilted field"});
  }
}

std::vector<Fact> facts_of(const sinew::Study& study, const Showing& showing) {
  std::vector<Fact> facts{{"Kernel", study.model.kernel}};
  if (study.report) {
    add_analysis_facts(facts, *study.report);
  } else if (!showing.is_molecule) {
    facts.push_back({"Skeleton", shape(study.skeleton_betti)});
  }
  if (!showing.slider) {
    facts.push_back({"Solid", shape(showing.betti) + (showing.certified ? "" : "; not certified")});
    facts.push_back({"Mesh", showing.claim});
  }
  if (study.departure) {
    facts.push_back({"Shape", departure_text(*study.departure)});
  }
  if (study.extremes) {
    facts.push_back({"Triangles", extremes_text(*study.extremes)});
  }
  for (const sinew::TypeMeasures& part : study.types) {
    facts.push_back({"Type " + type_name(part.type), type_text(part)});
  }
  for (const std::string& warning : study.warnings) {
    facts.push_back({"Warning", warning});
  }
  return facts;
}

/// The complex, the critical points and the events.
void add_topology(Page& page, const sinew::Study& study, const Context& context) {
  const sinew::Report& report = study.report.value();
  const sinew::AnyField& field = study.field.value();
  const sinew::CellComplex complex =
      sinew::solid_complex(field, report.sweep, {}, context.executor());
  page.facts.push_back(
      {"Complex", counted(complex.cells.size(), "cell") +
                      (complex.consistent ? "" : ", not consistent with the sweep")});
  const std::vector<sinew::CriticalPoint>& points = report.sweep.net.nodes.points;
  std::ranges::move(complex_layers(complex), std::back_inserter(page.layers));
  for (Layer& layer : critical_layers(points)) {
    layer.visible = points.size() <= 200;  // More would bury the surface.
    page.layers.push_back(std::move(layer));
  }
  page.tables.push_back(event_table(report, field.feature_size()));
}

Page page_of(const sinew::Input& input, const sinew::Study& study, const Context& context,
             Showing showing) {
  Page page{.title = std::filesystem::path(input.name).filename().string(),
            .headline = headline_of(study, showing),
            .facts = facts_of(study, showing),
            .tables = {defect_table(input, study), extreme_table(study), end_table(study)},
            .slider = std::move(showing.slider)};
  page.layers.push_back({.name = "Surface",
                         .meshes = std::move(showing.meshes),
                         .opacity = page.slider ? 0.5 : 1,
                         .follows_slider = page.slider.has_value()});
  page.layers.push_back(skeleton_layer(study, showing.is_molecule));
  if (page.slider) {
    page.layers.push_back(change_layer(study));
    add_topology(page, study, context);
  } else {
    page.layers.back().visible = false;  // It would hide branches that are thinner than a line.
    page.layers.push_back(defect_layer(study.defects));
  }
  return page;
}

Json view_json(const sinew::Study& study, const Arguments& arguments, const Showing& showing) {
  const auto encode_stop = [](const SliderStop& stop) -> Json {
    return {{"threshold", stop.threshold}, {"meshed", stop.mesh.has_value()}};
  };
  Json stops = Json::array();
  if (showing.slider) {
    std::ranges::transform(showing.slider->stops, std::back_inserter(stops), encode_stop);
  }
  std::size_t triangles = 0;
  for (const PageMesh& part : showing.meshes) {
    triangles += part.mesh.triangles.size();
  }
  return {{"output", arguments.output},
          {"proof", study.report ? "all" : "one"},
          {"threshold", json_or_null(study.threshold)},
          {"certified", showing.certified},
          {"betti", showing.betti},
          {"matches", showing.is_molecule ? Json() : Json(showing.matches)},
          {"defects", json_list(study.defects)},
          {"harm", json_or_null(study.harm)},
          {"stops", stops},
          {"triangles", triangles}};
}

void print_view(const Arguments& arguments, const Page& page) {
  std::cout << page.headline.text << ".\nWrote " << arguments.output << ": the surface at "
            << counted(page.layers.front().meshes.size(), "threshold");
  if (page.slider) {
    const auto missing = std::ranges::count_if(page.slider->stops,
                                               [](const SliderStop& stop) { return !stop.mesh; });
    if (missing > 0) {
      std::cout << "; " << missing << " more could not be meshed within the report's budget";
    }
  }
  std::cout << ".\n";
}

}  // namespace

Exit run_view(const Arguments& arguments) {
  require_extension(arguments.output, {".html", ".htm"});
  Context context(arguments);
  const sinew::Input input = context.open();
  const sinew::Study study = sinew::study_input(input, context.options(), context.executor());
  context.warn(study.warnings);
  Showing showing = study.report ? show_sweep(study, context) : show_skin(input, study);
  if (arguments.study.labels) {
    add_labels(input, study, context, showing);
  }
  const bool is_done = study.done && showing.certified;
  const Json summary = view_json(study, arguments, showing);
  const Page page = with_harm(page_of(input, study, context, std::move(showing)), study);
  write_page(arguments.output, page);
  if (arguments.json) {
    context.print(summary);
  } else {
    print_harm(study);
    print_view(arguments, page);
  }
  return exit_for(is_done);
}

}  // namespace cli
