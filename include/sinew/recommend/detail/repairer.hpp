#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/recommend/detail/analysis.hpp"
#include "sinew/recommend/detail/obstacles.hpp"
#include "sinew/recommend/detail/repair_draft.hpp"
#include "sinew/recommend/repair_options.hpp"

namespace sinew::detail {

/// Thins the primitives that hold an obstacle up, and strengthens those that let one down, each by
/// the step that the derivatives call for, until the analysis finds none. Then it takes back as
/// much of the change as it can.
template <Kernel K, Primitive... Shapes>
class Repairer {
 public:
  using FieldType = ConvolutionField<K, Shapes...>;
  using Analysis = std::function<Report(const FieldType&)>;

  Repairer(const FieldType& field, const RepairOptions& options, Analysis analysis, Monitor monitor)
      : original_(&field),
        options_(options),
        analysis_(std::move(analysis)),
        monitor_(std::move(monitor)),
        draft_(field.skeleton()) {}

  Repair<Shapes...> run() {
    Repair<Shapes...> best = attempt(1);
    Repair<Shapes...> latest = best;
    for (int round = 0;
         round < options_.most_rounds && !latest.mended && latest.report.critical.certified;
         ++round) {
      if (monitor_.progress) {
        monitor_.progress({"repairing", static_cast<double>(round) / options_.most_rounds});
      }
      if (round == 0 && options_.mode == RepairMode::common) {
        draft_.equalise_widths();
      } else {
        step(latest, round);
      }
      latest = attempt(1);
      if (latest.mended ||
          (latest.report.critical.certified && latest.defects.size() < best.defects.size())) {
        best = latest;
      }
    }
    if (best.mended && analyses_ > 1) {
      take_back(best);
    }
    best.changes = alterations(original_->skeleton(), best.skeleton, best.origins);
    keep_real_changes(best);
    best.analyses = analyses_;
    best.stopped = stopped_;
    return best;
  }

 private:
  /// A fixed threshold must clear the critical values by the first factor; steps aim for the
  /// second.
  static constexpr double clearance = 1.005;
  static constexpr double aim = 1.04;

  /// After so many rounds the cause is evidently not local, and everything is thinned.
  static constexpr int patience = 10;

  /// The interval in which the aim is judged: around the fixed threshold, or up to the break value.
  [[nodiscard]] Interval target(const Report& report) const {
    for (const Interval& interval : report.sweep.intervals) {
      if (options_.threshold ? interval.contains(*options_.threshold)
                             : interval.upper == report.break_value) {
        return interval;
      }
    }
    const double threshold = options_.threshold.value_or(0);
    return {.lower = threshold, .upper = threshold};
  }

  [[nodiscard]] bool is_met(const Interval& interval) const {
    if (const std::optional<double>& threshold = options_.threshold) {
      return interval.certified && interval.match >= Match::webbed &&
             clearance * interval.lower < *threshold && clearance * *threshold < interval.upper;
    }
    return interval.certified && interval.match == Match::faithful &&
           interval.upper >= options_.ratio * interval.lower;
  }

  Repair<Shapes...> attempt(double share) {
    Repair<Shapes...> result;
    result.skeleton = draft_.skeleton(share, options_.min_radius);
    result.origins = draft_.origins;
    const FieldType field = original_->with(result.skeleton);
    result.report = analysis_(field);
    ++analyses_;
    stopped_ = stopped_ || result.report.stopped;
    const Interval interval = target(result.report);
    result.mended = is_met(interval);
    if (!result.mended && share == 1 && result.report.critical.certified) {
      result.defects = defects_in(field, result.report, interval);
    }
    return result;
  }

  void take_back(Repair<Shapes...>& best) {
    Range share{0, 1};
    for (int halving = 0; halving < 4 && !stopped_; ++halving) {
      Repair<Shapes...> trial = attempt(share.middle());
      (trial.mended ? share.upper : share.lower) = share.middle();
      if (trial.mended) {
        best = std::move(trial);
      }
    }
  }

  /// A part of a tapered segment has radii of its own without having been changed.
  void keep_real_changes(Repair<Shapes...>& repair) const {
    for (Alteration& change : repair.changes) {
      if (change.before.radius.tapered()) {
        change.before = draft_.base[change.primitive].style;
      }
    }
    std::erase_if(repair.changes,
                  [](const Alteration& change) { return change.before == change.after; });
  }

  [[nodiscard]] std::vector<Obstacle> obstacles(const Repair<Shapes...>& latest,
                                                double ceiling) const {
    std::vector<Obstacle> found(latest.defects.size());
    std::transform(latest.defects.begin(), latest.defects.end(), found.begin(), obstacle_of);
    const double top = options_.threshold
                           ? aim * *options_.threshold
                           : latest.report.break_value.value_or(0) * (1 - 2 * level_tolerance);
    add_obstacles_within(found, latest.report, {ceiling, top});
    return found;
  }

  void step(const Repair<Shapes...>& latest, int round) {
    const FieldType field = original_->with(latest.skeleton);
    const double breaking = latest.report.break_value.value_or(0);
    const double ceiling = options_.threshold.value_or(breaking / options_.ratio) / aim;
    std::vector<Obstacle> blocking = obstacles(latest, ceiling);
    std::vector<Obstacle> weakest;
    add_obstacles_within(weakest, latest.report,
                         {breaking * (1 - level_tolerance), 1.05 * breaking});

    Path places;
    for (const auto* list : {&blocking, &weakest}) {
      for (const Obstacle& obstacle : *list) {
        places.push_back(obstacle.position);
      }
    }
    const std::vector<std::vector<Adjustment>> influence = influences(field, places);
    // With no fixed threshold, the ceiling follows the break value, which thinning moves too.
    const std::vector<Adjustment> on_ceiling = options_.threshold || weakest.empty()
                                                   ? std::vector<Adjustment>(latest.skeleton.size())
                                                   : influence[blocking.size()];
    std::vector<Adjustment> steps(latest.skeleton.size(), {blocking.empty() ? 0.2 : 0});
    for (std::size_t k = 0; k < blocking.size(); ++k) {
      if (blocking[k].must_fall) {
        lower(blocking[k], influence[k], on_ceiling, ceiling, round, steps);
      } else {
        raise(influence[k], aim * aim * ceiling, steps);
      }
    }
    for (std::size_t k = blocking.size(); k < places.size() && !options_.threshold; ++k) {
      level(influence[k], steps);
    }
    for (std::size_t k = 0; k < steps.size(); ++k) {
      draft_.adjustments[k].thinning += steps[k].thinning;
      draft_.adjustments[k].strength += steps[k].strength;
    }
    if (round >= patience) {
      for (Adjustment& adjustment : draft_.adjustments) {
        adjustment.thinning += std::max(0.3 - adjustment.thinning / 10, 0.0);
      }
    }
  }

  /// One Newton step on the logarithm of the obstacle's value over the ceiling. An obstacle that
  /// lasts draws in ever more distant primitives.
  void lower(const Obstacle& obstacle, const std::vector<Adjustment>& influence,
             const std::vector<Adjustment>& on_ceiling, double ceiling, int round,
             std::vector<Adjustment>& steps) {
    const bool local = options_.mode == RepairMode::local;
    std::vector<std::size_t> chosen =
        main_contributors(influence, local ? 0.6 * ceiling * std::exp2(-round / 3.0) : -1);
    for (const std::size_t k : obstacle.primitives) {
      if (std::find(chosen.begin(), chosen.end(), k) == chosen.end()) {
        chosen.push_back(k);
      }
    }
    const double value = field_of(influence);
    const double drift =
        field_of(on_ceiling) > 0 ? total_of(on_ceiling, chosen).thinning / field_of(on_ceiling) : 0;
    const double fall = drift - total_of(influence, chosen).thinning / value;
    const double wanted = value > ceiling ? std::log(value / ceiling) / std::max(fall, 0.5) : 0.2;
    for (const std::size_t k : chosen) {
      steps[k].thinning = std::max(steps[k].thinning, std::clamp(wanted, 0.03, 0.6));
      const bool all_to_blame =
          !obstacle.is_point && std::find(obstacle.primitives.begin(), obstacle.primitives.end(),
                                          k) != obstacle.primitives.end();
      if (local && !all_to_blame) {
        draft_.isolate(k, obstacle.position);
      }
    }
  }

  static void raise(const std::vector<Adjustment>& influence, double floor,
                    std::vector<Adjustment>& steps) {
    const double value = field_of(influence);
    const std::vector<std::size_t> chosen = main_contributors(influence, 0.3 * value);
    const double wanted =
        std::log1p(std::max(floor - value, 0.0) / total_of(influence, chosen).strength);
    for (const std::size_t k : chosen) {
      steps[k].strength = std::max(steps[k].strength, std::min(wanted, 1.5));
    }
  }

  /// Raises the primitives at the break value, if their ridges are well below the others'.
  void level(const std::vector<Adjustment>& influence, std::vector<Adjustment>& steps) {
    if (!ridges_) {
      ridges_ = with_chosen(original_->kernel(), [](const Kernel auto& kernel) {
        return ridge_fields(tabulated(kernel));
      });
    }
    for (const std::size_t k : main_contributors(influence, 0.7 * field_of(influence))) {
      if (const double shortfall = draft_.shortfall(k, *ridges_); shortfall > 0.25) {
        steps[k].strength = std::min(shortfall, 0.5);
      }
    }
  }

  const FieldType* original_;
  RepairOptions options_;
  Analysis analysis_;
  Monitor monitor_;
  RepairDraft<Shapes...> draft_;
  std::optional<std::array<double, 4>> ridges_;
  int analyses_ = 0;
  bool stopped_ = false;
};

}  // namespace sinew::detail
