#pragma once

#include <algorithm>
#include <cstddef>
#include <iomanip>
#include <iostream>
#include <map>
#include <string>
#include <vector>

#include "commands.hpp"
#include "json.hpp"
#include "policies.hpp"
#include "words.hpp"

namespace cli {

inline Json analysis_json(const sinew::Model& model, const sinew::Report& report) {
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
          {"fallback", json_or_null(report.fallback)},
          {"defects", json_list(report.defects)},
          {"work", {{"boxes", critical.work.boxes}, {"newton_steps", critical.work.newton_steps}}}};
}

/// What happens between two thresholds: each kind of change once, with its first place.
inline std::string changes_between(const sinew::Report& report, double from, double to,
                                   double scale) {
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

inline void print_intervals(const sinew::Report& report, double scale) {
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

inline void print_critical(const sinew::CriticalSet& critical, double scale) {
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

inline void print_verdict(const sinew::Model& model, const sinew::Report& report) {
  if (report.recommended) {
    const sinew::Recommendation& choice = *report.recommended;
    std::cout << "Recommended interval " << span(choice.lower, choice.upper) << " ("
              << to_string(choice.match) << "), threshold " << number(choice.threshold)
              << (choice.certified ? ".\n" : "; not proven.\n");
    return;
  }
  std::cout << (report.critical.certified
                    ? "No threshold gives the skeleton's topology.\n"
                    : "No threshold is known to give the skeleton's topology.\n");
  if (report.fallback) {
    std::cout << "Nearest is " << span(report.fallback->lower, report.fallback->upper)
              << ", where:\n";
    print_defects(model, report.defects);
  }
}

inline void warn_if_unproven(const sinew::Report& report, double scale) {
  if (report.critical.unresolved) {
    std::cerr << "sinew: the search ran out of budget between "
              << place(report.critical.unresolved->min(), scale) << " and "
              << place(report.critical.unresolved->max(), scale)
              << ", so nothing is proven; raise --budget\n";
  }
}

inline Exit analyze(const Arguments& arguments, const sinew::Model& model) {
  const auto field = field_of(model);
  const sinew::Report report =
      run_analysis(field, arguments, sinew::ThreadExecutor(arguments.threads));
  warn_if_unproven(report, field.feature_size());
  if (!arguments.plot.empty()) {
    write_plot(arguments.plot, report);
  }
  if (arguments.json) {
    print(analysis_json(model, report));
  } else {
    std::cout << "Skeleton: " << counted(model.skeleton.size(), "primitive") << "; "
              << shape(report.skeleton.betti()) << ".\n";
    print_critical(report.critical, field.feature_size());
    print_intervals(report, field.feature_size());
    print_verdict(model, report);
  }
  return report.recommended && report.recommended->certified ? Exit::done : Exit::mismatch;
}

}  // namespace cli
