#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/mesh/polygonize.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/recommend/analyze.hpp"
#include "sinew/recommend/control.hpp"
#include "sinew/recommend/fill.hpp"
#include "sinew/recommend/repair.hpp"
#include "sinew/recommend/threshold_choice.hpp"
#include "sinew/workflow/detail/common.hpp"
#include "sinew/workflow/detail/harm.hpp"
#include "sinew/workflow/detail/local_tolerance.hpp"
#include "sinew/workflow/detail/request.hpp"

#if __has_include(<boost/geometry.hpp>)
#include "sinew/critical/guided_finder.hpp"
#endif

namespace sinew::detail::workflow {

#if __has_include(<boost/geometry.hpp>)
struct GuidedPolicies : DefaultPolicies {
  GuidedFinder finder;
};
#endif

inline MeshOptions mesh_options(const Model& model, const StudyOptions& given) {
  MeshOptions options{.tolerance = given.tolerance, .monitor = given.monitor, .shape = given.shape};
  options.triangle_budget = given.max_triangles.value_or(options.triangle_budget);
  if (given.tolerance_share) {
    require_positive("the tolerance's share", *given.tolerance_share);
    set_tolerance_share(options, model.skeleton,
                        std::min(*given.tolerance_share, largest_tolerance_share));
  }
  return options;
}

/// Takes an input through the analysis of every threshold. The arguments must outlive it.
class AllThresholds {
 public:
  AllThresholds(const Input& input, const Request& request, const ExecutorView& executor,
                Study& study)
      : input_(input), request_(request), executor_(executor), study_(study) {
    policies_.finder.budget = request.options.budget.value_or(policies_.finder.budget);
    policies_.analyzer.budget = policies_.finder.budget;
    policies_.monitor = request.options.monitor;
    policies_.topology.weld_tolerance = input.options.weld;
  }

  void run() {
    open_model();
    const StudyOptions& options = request_.options;
    const Model given = options.repair ? study_.model : Model();
    if (request_.choice.flip || request_.choice.fill) {
      reshape();
    } else if (options.repair) {
      change_widths();
    }
    const auto field = std::make_shared<const ModelField>(field_of(study_.model));
    study_.field.emplace(field);
    const Report& report =
        study_.report ? *study_.report : study_.report.emplace(analysis_of(*field));
    check_stop();
    study_.skeleton_betti = report.skeleton.betti();
    study_.certified = report.critical.certified;
    if (const std::optional<Box>& left = report.critical.unresolved) {
      study_.warnings.push_back("the search ran out of budget between " + to_text(left->min()) +
                                " and " + to_text(left->max()) +
                                ", so nothing is proven; raise --budget");
    }
    if (field->is_estimated()) {
      study_.warnings.emplace_back(
          "the field of a tapered triangle has only an estimate of its error here, so nothing is "
          "proven; give each triangle one radius, or use the cauchy kernel");
    }
    if (request_.goal == Goal::analysis) {
      study_.done = study_.matches = report.recommended && report.recommended->certified;
      study_.trouble = study_.done ? "" : "no threshold is proven to give the skeleton's topology";
    } else if (request_.goal == Goal::repair) {
      place_own_threshold(report);
    } else {
      place_threshold(*field, report);
    }
    if (options.repair) {
      account_for_repair(given, report);
    }
  }

 private:
  void account_for_repair(const Model& given, const Report& report) {
    const auto& choice = report.recommended ? report.recommended : report.fallback;
    study_.harm = harm_of(given, study_, study_.threshold.value_or(choice ? choice->threshold : 1),
                          executor_);
    for (Defect& defect : study_.defects) {
      defect.reason =
          (study_.trouble.empty() ? "repair aimed at another threshold" : study_.trouble) +
          (input_.options.min_radius ? "; a smaller --min-radius may mend it"
                                     : "; another --threshold may avoid it");
    }
  }

  void check_stop() const {
    if (policies_.monitor.stop.stop_requested()) {
      throw Stopped();
    }
  }

  [[nodiscard]] Report analysis_of(const ModelField& field) const {
    if (!request_.options.guided) {
      return analyze(field, policies_, executor_);
    }
#if __has_include(<boost/geometry.hpp>)
    return analyze(field, GuidedPolicies{policies_, {}}, executor_);
#else
    throw InputError("the guided finder needs Boost.Geometry; expected a build that has it");
#endif
  }

  void open_model() {
    Model& model = study_.model = model_of(input_);
    study_.primitives = model.skeleton.size();
    model.threshold = request_.options.threshold ? request_.options.threshold : model.threshold;
    for (std::size_t k = 0; k < model.skeleton.size(); ++k) {
      const auto* plane = std::get_if<Plane>(&model.skeleton[k].shape);
      if (plane != nullptr && !plane->box) {
        throw InputError(place_of_primitive(input_, k) +
                         ": the plane is unbounded; expected a 'box' line before it, or --box");
      }
    }
  }

  /// At the model's threshold if it has one that will be used, else so that an interval matches.
  void change_widths() {
    Model& model = study_.model;
    const bool is_free = request_.options.least_radius || request_.options.volume;
    const RepairOptions options{
        .mode = request_.choice.common ? RepairMode::common : RepairMode::local,
        .threshold = is_free ? std::nullopt : model.own_threshold(),
        .min_radius = input_.options.min_radius.value_or(0)};
    auto result = repair(field_of(model), options, policies_, executor_);
    std::vector<int> lines;
    for (std::size_t k = 0; k < result.origins.size() && !model.lines.empty(); ++k) {
      lines.push_back(model.lines.at(result.origins[k]));
    }
    model.lines = std::move(lines);
    study_.origins = std::move(result.origins);
    study_.changes = std::move(result.changes);
    study_.defects = std::move(result.defects);
    adopt(std::move(result.skeleton), std::move(result.report), result.mended,
          "no change of widths that was tried meets the aim");
  }

  void reshape() {
    const ModelField field = field_of(study_.model);
    const std::optional<std::size_t> flip = request_.choice.flip;
    const bool needs_report = flip || !study_.model.own_threshold();
    const Report report = needs_report ? analyze(field, policies_, executor_) : Report();
    check_stop();
    const double threshold = usual_threshold(report);
    study_.model.threshold = threshold;
    if (!flip) {
      auto filling = fill_voids(field, threshold, policies_, executor_);
      adopt(std::move(filling.skeleton), std::move(filling.report), filling.filled,
            "a void is left");
      return;
    }
    auto control = move_across(field, report, *flip, threshold, policies_, executor_);
    study_.changes = std::move(control.changes);
    adopt(std::move(control.skeleton), std::move(control.report), control.done, control.reason);
    const double least = input_.options.min_radius.value_or(0);
    const auto is_too_thin = [&](const Alteration& change) {
      return change.after.radius.at_least(least / thinning_of(change.after)) != change.after.radius;
    };
    if (std::any_of(study_.changes.begin(), study_.changes.end(), is_too_thin)) {
      study_.warnings.emplace_back("--flip has gone below --min-radius, which does not limit it");
    }
  }

  void adopt(Skeleton skeleton, Report report, bool done, const std::string& otherwise) {
    study_.model.skeleton = std::move(skeleton);
    study_.report = std::move(report);
    study_.done = done;
    study_.trouble = done ? "" : otherwise;
  }

  [[nodiscard]] double usual_threshold(const Report& report) const {
    if (const std::optional<double> own = study_.model.own_threshold()) {
      return *own;
    }
    if (const auto& choice = report.recommended ? report.recommended : report.fallback) {
      return choice->threshold;
    }
    throw InputError(input_.name + ": no threshold could be chosen; give --threshold" +
                     (report.critical.unresolved ? ", or raise --budget, which ran out" : ""));
  }

  void place_own_threshold(const Report& report) {
    study_.threshold = study_.model.own_threshold();
    if (study_.threshold) {
      study_.interval = report.sweep.interval_around(*study_.threshold);
      study_.matches = study_.interval && study_.interval->match >= Match::webbed;
    }
  }

  [[nodiscard]] double chosen_threshold(const ModelField& field, const Report& report) const {
    const StudyOptions& options = request_.options;
    if (options.least_radius) {
      return threshold_for_radius(field, report, *options.least_radius);
    }
    if (options.volume) {
      const MeshOptions meshing = mesh_options(
          study_.model,
          {.tolerance = options.tolerance, .tolerance_share = options.tolerance_share});
      return threshold_for_volume(field, report, *options.volume, meshing, executor_);
    }
    return usual_threshold(report);
  }

  void place_threshold(const ModelField& field, const Report& report) {
    const double threshold = chosen_threshold(field, report);
    study_.threshold = threshold;
    study_.defects.clear();
    if (report.critical.certified) {
      study_.interval = report.interval_at(threshold);
      study_.matches = study_.interval->match >= Match::webbed;
      study_.defects = find_defects(field, report, threshold);
    }
    require_positive("the threshold", threshold);
  }

  const Input& input_;
  const Request& request_;
  const ExecutorView& executor_;
  Study& study_;
  DefaultPolicies policies_;
};

}  // namespace sinew::detail::workflow
