// `sinew analyze`: the critical points and the intervals, or the topology at one threshold.

#include <algorithm>
#include <cstddef>
#include <iomanip>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "context.hpp"
#include "page.hpp"
#include "paths.hpp"
#include "study_report.hpp"

namespace cli {
namespace {

Json analysis_json(const sinew::Model& model, const sinew::Report& report) {
  const sinew::CriticalSet& critical = report.critical;
  return {{"skeleton", json_of(model, report.skeleton)},
          {"proof", "all"},
          {"certified", critical.certified},
          {"critical_points", json_list(critical.points)},
          {"degenerate", json_list(critical.degenerate)},
          {"unresolved", json_or_null(critical.unresolved)},
          {"events", json_list(report.sweep.events)},
          {"intervals", json_list(report.sweep.intervals)},
          {"break_value", json_or_null(report.break_value)},
          {"recommended", json_or_null(report.recommended)},
          {"open_ranges", json_list(report.open_ranges())},
          {"fallback", json_or_null(report.fallback)},
          {"defects", json_list(report.defects)},
          {"work", {{"boxes", critical.work.boxes}, {"newton_steps", critical.work.newton_steps}}}};
}

/// What happens between two thresholds: each kind of change once, with its first place.
std::string changes_between(const sinew::Report& report, double from, double to, double scale) {
  std::map<sinew::Change, std::vector<const sinew::Event*>> kinds;
  for (const sinew::Event& event : report.sweep.events) {
    if (from < event.value && event.value < to) {
      kinds[event.change].push_back(&event);
    }
  }
  std::string text;
  for (const auto& [change, events] : kinds) {
    std::string name(to_string(change));
    std::replace(name.begin(), name.end(), '_', ' ');
    text += (text.empty() ? "" : "; ") + name + " at " + place(events.front()->position, scale);
    text += events.size() > 1 ? " and " + std::to_string(events.size() - 1) + " more" : "";
  }
  return text;
}

void print_intervals(const sinew::Report& report, double scale) {
  const std::vector<sinew::Interval>& intervals = report.sweep.intervals;
  std::cout << "\n  Thresholds                  Pieces Loops Voids  Match     At the upper end\n";
  for (std::size_t k = 0; k < intervals.size(); ++k) {
    const sinew::Interval& interval = intervals[k];
    const double next = k + 1 < intervals.size() ? intervals[k + 1].middle() : sinew::infinity;
    std::cout << (interval.certified ? "  " : "? ") << std::left << std::setw(28)
              << span(interval.lower, interval.upper) << std::right;
    for (const int count : interval.betti) {
      std::cout << std::setw(6) << count;
    }
    std::cout << "  " << std::left << std::setw(10) << to_string(interval.match)
              << changes_between(report, interval.middle(), next, scale) << '\n';
  }
  if (!intervals.empty() && intervals.front().lower > 0) {
    std::cout << "  Lower thresholds are too faint to analyse with this kernel.\n";
  }
  const auto unproven = [](const sinew::Interval& interval) { return !interval.certified; };
  std::cout << (std::any_of(intervals.begin(), intervals.end(), unproven) ? "? not proven\n\n"
                                                                          : "\n");
}

void print_critical(const sinew::CriticalSet& critical, double scale) {
  std::cout << counted(critical.points.size(), "critical point");
  for (int index = 0; index < 4; ++index) {
    const auto count = std::count_if(critical.points.begin(), critical.points.end(),
                                     [&](const auto& point) { return point.index == index; });
    std::cout << (index == 0 ? " (" : ", ")
              << counted(static_cast<std::size_t>(count), sinew::index_name(index));
  }
  std::cout << (critical.certified ? "), certified: there is no other.\n"
                                   : "), not certified: there may be others.\n");
  for (const sinew::DegenerateRegion& region : critical.degenerate) {
    std::cout << (region.faint() ? "A faint region from " : "A flat region from ")
              << place(region.box.min(), scale) << " to " << place(region.box.max(), scale)
              << " may hold critical values from " << span(region.values.lower, region.values.upper)
              << ".\n";
  }
}

void print_analysis(const sinew::Input& input, const sinew::Study& study,
                    const sinew::Report& report) {
  const double scale = study.field.value().feature_size();
  std::cout << "Skeleton: " << counted(study.primitives, "primitive") << "; "
            << shape(study.skeleton_betti) << ".\n";
  print_critical(report.critical, scale);
  print_intervals(report, scale);
  print_recommendation(input, study, report);
}

}  // namespace

Exit run_analyze(const Arguments& arguments) {
  Context context(arguments);
  if (!arguments.output.empty()) {
    require_extension(arguments.output, {".svg"});
    context.prove_all("--plot needs every threshold");
  }
  const sinew::Input input = context.open();
  const sinew::Study study = sinew::analyze_input(input, context.options(), context.executor());
  context.warn(study.warnings);
  if (study.report && !arguments.output.empty()) {
    write_plot(arguments.output, *study.report);
  }
  const std::string scope =
      "One threshold is analysed, and critical points are not listed; --proof all lists them.\n";
  if (study.report && arguments.json) {
    context.print(analysis_json(study.model, *study.report));
  } else if (study.report) {
    print_analysis(input, study, *study.report);
  } else if (arguments.json) {
    Json json = one_threshold_json(input, study);
    json["critical_points"] = json["degenerate"] = json["intervals"] = json["recommended"] = Json();
    context.print(json);
    std::cerr << "sinew: " << scope;
  } else {
    std::cout << scope;
    print_one_threshold(input, study);
  }
  return exit_for(study.done);
}

}  // namespace cli
