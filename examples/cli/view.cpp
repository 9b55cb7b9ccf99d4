// `sinew view`: a study as an interactive page.

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <iostream>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "commands.hpp"
#include "json.hpp"
#include "page.hpp"
#include "paths.hpp"
#include "study.hpp"
#include "view_layers.hpp"
#include "view_stops.hpp"
#include "view_tables.hpp"
#include "words.hpp"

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
};

Showing show_one_threshold(const sinew::Surface& surface) {
  return {
      .meshes = {{surface}}, .claim = mesh_claim(surface), .betti = sinew::measure(surface).betti};
}

Showing show_skin(const sinew::Skin& skin) {
  Showing showing = show_one_threshold(skin.surface);
  showing.betti = skin.betti;
  showing.certified = skin.surface.status == sinew::MeshStatus::certified;
  showing.matches = skin.matches();
  return showing;
}

/// A search that was not finished may leave the threshold in no interval. There is then no slider.
Showing show_sweep(const Study& study, const Arguments& arguments) {
  const sinew::Report& report = *study.report;
  if (report.critical.certified) {
    static_cast<void>(report.interval_at(study.threshold));  // Refuses a critical value.
  }
  const std::vector<sinew::Interval>& intervals = report.sweep.intervals;
  const auto home = std::ranges::find_if(
      intervals, [&](const sinew::Interval& one) { return one.contains(study.threshold); });
  if (home == intervals.end()) {
    return show_one_threshold(surface_of(study, arguments, view_tolerance(study, arguments)));
  }
  MeshedSlider meshed =
      mesh_stops(study, arguments, static_cast<std::size_t>(home - intervals.begin()));
  return {.meshes = std::move(meshed.meshes),
          .slider = std::move(meshed.slider),
          .betti = home->betti,
          .certified = meshed.proven,
          .matches = home->match >= sinew::Match::webbed};
}

Headline headline_of(const Study& study, const Showing& showing) {
  const std::string where = " at the threshold " + number(study.threshold, 4);
  if (!showing.certified) {
    return {"Not proven" + where, false};
  }
  if (study.is_molecule) {
    return {"Proven" + where, true};
  }
  return {(showing.matches ? "Matches its skeleton" : "Differs from its skeleton") + where,
          showing.matches};
}

void add_analysis_facts(std::vector<Fact>& facts, const sinew::Report& report) {
  const sinew::CriticalSet& critical = report.critical;
  const std::optional<sinew::Recommendation>& choice = report.recommended;
  facts.push_back({"Skeleton", shape(report.skeleton.betti())});
  facts.push_back({"Recommended", choice ? span(choice->lower, choice->upper) : "no threshold"});
  facts.push_back(
      {"Critical points", std::to_string(critical.points.size()) +
                              (critical.certified ? ", certified" : ", and there may be others")});
  if (critical.has_flat_region()) {
    facts.push_back({"Flat places",
                     "the points, events and complex shown are those of a slightly "
                     "tilted field"});
  }
}

std::vector<Fact> facts_of(const Study& study, const Showing& showing) {
  std::vector<Fact> facts{{"Kernel", study.model.kernel}};
  if (study.report) {
    add_analysis_facts(facts, *study.report);
  } else if (!study.is_molecule) {
    facts.push_back({"Skeleton", shape(study.skin->network_betti)});
  }
  if (!showing.slider) {
    facts.push_back({"Solid", shape(showing.betti) + (showing.certified ? "" : "; not certified")});
    facts.push_back({"Mesh", showing.claim});
  }
  if (study.skin && study.skin->changed_share > 0) {
    facts.push_back(
        {"Repair", "thinned " + number(100 * study.skin->changed_share, 2) + "% of the length"});
  }
  for (const std::string& warning : study.warnings) {
    facts.push_back({"Warning", warning});
  }
  return facts;
}

/// The complex, the critical points and the events.
void add_topology(Page& page, const Study& study, const Arguments& arguments) {
  const sinew::CellComplex complex = complex_of(study, sinew::ThreadExecutor(arguments.threads));
  page.facts.push_back(
      {"Complex", counted(complex.cells.size(), "cell") +
                      (complex.consistent ? "" : ", not consistent with the sweep")});
  const std::vector<sinew::CriticalPoint>& points = study.report->sweep.net.nodes.points;
  std::ranges::move(complex_layers(complex), std::back_inserter(page.layers));
  for (Layer& layer : critical_layers(points)) {
    layer.visible = points.size() <= 200;  // More would bury the surface.
    page.layers.push_back(std::move(layer));
  }
  page.tables.push_back(event_table(study));
}

Page page_of(const Study& study, const Arguments& arguments, Showing showing) {
  Page page{.title = std::filesystem::path(arguments.model).filename().string(),
            .headline = headline_of(study, showing),
            .facts = facts_of(study, showing),
            .tables = {defect_table(study)},
            .slider = std::move(showing.slider)};
  page.layers.push_back({.name = "Surface",
                         .meshes = std::move(showing.meshes),
                         .opacity = page.slider ? 0.5 : 1,
                         .follows_slider = page.slider.has_value()});
  page.layers.push_back(skeleton_layer(study));
  if (page.slider) {
    add_topology(page, study, arguments);
  } else {
    page.layers.back().visible = false;  // It would hide branches that are thinner than a line.
    page.layers.push_back(defect_layer(study.defects));
  }
  return page;
}

Json view_json(const Study& study, const Arguments& arguments, const Showing& showing) {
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
          {"threshold", study.threshold},
          {"certified", showing.certified},
          {"betti", showing.betti},
          {"matches", study.is_molecule ? Json() : Json(showing.matches)},
          {"defects", json_list(study.defects)},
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

Exit view(const Arguments& arguments) {
  require_extension(arguments.output, {".html", ".htm"});
  const Study studied = study(arguments);
  Showing showing = studied.skin ? show_skin(*studied.skin) : show_sweep(studied, arguments);
  const bool users_choice = arguments.threshold && !arguments.repair;
  const bool is_done = showing.certified && (showing.matches || users_choice);
  const Json summary = view_json(studied, arguments, showing);
  const Page page = page_of(studied, arguments, std::move(showing));
  write_page(arguments.output, page);
  if (arguments.json) {
    print(summary);
  } else {
    print_view(arguments, page);
  }
  return is_done ? Exit::done : Exit::mismatch;
}

}  // namespace cli
