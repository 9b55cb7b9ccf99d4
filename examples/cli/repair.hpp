#pragma once

#include <cstddef>
#include <iostream>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analyze.hpp"

namespace cli {

/// A model after any of the changes that `repair` offers.
struct Revision {
  sinew::Model model;
  sinew::Report report;
  std::vector<sinew::Alteration> changes;
  std::vector<sinew::Defect> defects;
  bool done = false;
  std::string reason;  ///< If not, why.
};

inline Json json_of_style(const sinew::Style& style) {
  if (style.radius.empty()) {
    return {{"s", style.s}, {"weight", style.weight}};
  }
  return {{"radius", static_cast<const std::vector<double>&>(style.radius)},
          {"boost", style.boost}};
}

inline Json changes_json(const std::vector<sinew::Alteration>& changes) {
  Json list = Json::array();
  for (const sinew::Alteration& change : changes) {
    list.push_back({{"primitive", change.primitive},
                    {"origin", change.origin},
                    {"before", json_of_style(change.before)},
                    {"after", json_of_style(change.after)}});
  }
  return list;
}

inline std::string words_for(const sinew::Style& style) {
  if (style.radius.empty()) {
    return "s " + number(style.s, 4) + ", weight " + number(style.weight, 4);
  }
  std::string text = "radius";
  for (const double radius : style.radius) {
    text += " " + number(radius, 4);
  }
  return style.boost == 1 ? text : text + ", boost " + number(style.boost, 4);
}

inline void print_changes(const sinew::Model& before, const Revision& revision) {
  const std::size_t added = revision.model.skeleton.size() - before.skeleton.size();
  std::cout << "Changed " << revision.changes.size() << " of "
            << counted(before.skeleton.size(), "primitive")
            << (added > 0 ? ", and added or split off " + std::to_string(added) : "") << ".\n";
  for (const sinew::Alteration& change : revision.changes) {
    std::cout << "  " << lines_of(before, {change.origin}) << ": " << words_for(change.before)
              << "  ->  " << words_for(change.after) << '\n';
  }
}

/// At `threshold` if there is one, else so that a faithful interval exists.
inline Revision mend(const Arguments& arguments, const sinew::Model& model,
                     std::optional<double> threshold, const sinew::ThreadExecutor& executor) {
  const sinew::RepairOptions options{
      .mode = arguments.common ? sinew::RepairMode::common : sinew::RepairMode::local,
      .threshold = threshold};
  auto repair = sinew::repair(field_of(model), options, policies_of(arguments), executor);
  Revision revision{model,
                    std::move(repair.report),
                    std::move(repair.changes),
                    std::move(repair.defects),
                    repair.mended,
                    repair.mended ? "" : "no change of widths that was tried meets the aim"};
  revision.model.skeleton = std::move(repair.skeleton);
  revision.model.lines.clear();
  for (std::size_t k = 0; k < repair.origins.size() && !model.lines.empty(); ++k) {
    revision.model.lines.push_back(model.lines.at(repair.origins[k]));
  }
  return revision;
}

/// For --flip and --fill, which need a threshold.
inline Revision reshape(const Arguments& arguments, sinew::Model model,
                        const sinew::ThreadExecutor& executor) {
  const auto field = field_of(model);
  const sinew::Report report = run_analysis(field, arguments, executor);
  const double threshold = choose_threshold(arguments, model, report);
  model.threshold = threshold;
  if (arguments.flip) {
    auto control = sinew::move_across(field, report, *arguments.flip, threshold,
                                      policies_of(arguments), executor);
    model.skeleton = std::move(control.skeleton);
    return {std::move(model), std::move(control.report), std::move(control.changes), {},
            control.done,     std::move(control.reason)};
  }
  auto filling = sinew::fill_voids(field, threshold, policies_of(arguments), executor);
  model.skeleton = std::move(filling.skeleton);
  return {std::move(model),
          std::move(filling.report),
          {},
          {},
          filling.filled,
          filling.filled ? "" : "a void is left"};
}

inline std::optional<sinew::Interval> interval_around(const sinew::Report& report,
                                                      std::optional<double> threshold) {
  return threshold ? report.sweep.interval_around(*threshold) : std::nullopt;
}

inline void print_revision(const Arguments& arguments, const sinew::Model& before,
                           const Revision& revision) {
  print_changes(before, revision);
  const std::optional<double> threshold = revision.model.own_threshold();
  if (const std::optional<sinew::Interval> interval = interval_around(revision.report, threshold);
      interval && threshold) {
    std::cout << "At the threshold " << number(*threshold) << ", in the interval "
              << span(interval->lower, interval->upper) << ": " << shape(interval->betti) << ".\n";
  } else if (revision.report.recommended) {
    print_verdict(revision.model, revision.report);
  }
  if (!revision.done) {
    std::cout << "Not done: " << revision.reason << ".\n";
    print_defects(revision.model, revision.defects);
  }
  std::cout << "Wrote " << arguments.output << ".\n";
}

inline Exit repair(const Arguments& arguments, const sinew::Model& given) {
  sinew::Model model = given;
  model.threshold = arguments.threshold ? arguments.threshold : model.threshold;
  const sinew::ThreadExecutor executor(arguments.threads);
  const Revision revision = arguments.flip || arguments.fill
                                ? reshape(arguments, model, executor)
                                : mend(arguments, model, model.own_threshold(), executor);
  warn_if_unproven(revision.report, field_of(model).feature_size());
  sinew::write_model(arguments.output, revision.model);
  if (arguments.json) {
    const std::optional<double> threshold = revision.model.own_threshold();
    print({{"output", arguments.output},
           {"done", revision.done},
           {"reason", revision.done ? Json() : Json(revision.reason)},
           {"primitives", revision.model.skeleton.size()},
           {"changes", changes_json(revision.changes)},
           {"threshold", json_or_null(threshold)},
           {"interval", json_or_null(interval_around(revision.report, threshold))},
           {"recommended", json_or_null(revision.report.recommended)},
           {"defects", json_list(revision.defects)}});
  } else {
    print_revision(arguments, model, revision);
  }
  return revision.done ? Exit::done : Exit::mismatch;
}

}  // namespace cli
