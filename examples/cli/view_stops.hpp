#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "context.hpp"
#include "page.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "threshold_axis.hpp"
#include "words.hpp"

// Where the report's slider rests, and the proven mesh at each of those thresholds.

namespace cli {

/// Stops are meshed in this order, until the budget is spent.
enum class StopRank { first, recommended, middle, extra };

struct PlannedStop {
  SliderStop stop;
  StopRank rank = StopRank::extra;
};

/// The first threshold, which lies in interval `home`; the middle of every interval; and pairs of
/// further stops in wide ones. The most wanted come first, and among equals those nearest to home.
inline std::vector<PlannedStop> plan_stops(const sinew::Report& report, double first,
                                           std::size_t home) {
  constexpr double stops_across = 24;
  const std::vector<sinew::Interval>& intervals = report.sweep.intervals;
  const ThresholdAxis axis(intervals);
  std::vector<PlannedStop> plan{{{first, home}, StopRank::first}};
  for (std::size_t k = 0; k < intervals.size(); ++k) {
    const sinew::Interval& interval = intervals[k];
    const StopRank rank =
        is_recommended(report, interval) ? StopRank::recommended : StopRank::middle;
    const int pairs = std::min(static_cast<int>(axis.width(k) * stops_across / 2), 4);
    const double spacing = (interval.upper - interval.lower) / (2 * pairs + 1);
    for (int step = -pairs; step <= pairs; ++step) {
      const double threshold = interval.middle() + step * spacing;
      if (std::abs(threshold - first) > 1e-3 * spacing) {
        plan.push_back({{threshold, k}, step == 0 ? rank : StopRank::extra});
      }
    }
  }
  std::ranges::stable_sort(plan, {}, [&](const PlannedStop& planned) {
    const std::size_t k = planned.stop.interval;
    return std::pair(planned.rank, std::max(k, home) - std::min(k, home));
  });
  return plan;
}

/// Whether a mesh and its interval are both proven, and agree.
inline bool is_proven_in(const sinew::Surface& surface, const sinew::Interval& interval) {
  return surface.status == sinew::MeshStatus::certified && interval.certified &&
         sinew::measure(surface).betti == interval.betti;
}

/// A positive bound to two digits, rounded up so that it stays one.
inline std::string bound_text(double bound) {
  const double step = std::pow(10.0, std::floor(std::log10(bound)) - 1);
  return number(step * std::ceil(bound / step));
}

/// What is proven of a mesh, in words.
inline std::string mesh_claim(const sinew::Surface& surface) {
  return counted(surface.triangles.size(), "triangle") +
         (surface.status == sinew::MeshStatus::certified
              ? ", proven within " + bound_text(surface.error) + " of the true surface"
              : ", at no proven distance from the true surface");
}

inline std::string stop_note(const sinew::Surface& surface, const sinew::Interval& interval) {
  if (surface.triangles.empty()) {
    return surface.status == sinew::MeshStatus::critical_threshold
               ? "No mesh here: the threshold is too near a critical value."
               : "No mesh here: it would exceed the report's budget.";
  }
  const sinew::Betti betti = sinew::measure(surface).betti;
  const bool is_news = !interval.certified || betti != interval.betti;
  return "Mesh of " + mesh_claim(surface) + (is_news ? "; it has " + shape(betti) : "") + ".";
}

/// What the meshes after the first may cost. It counts work, not time, so a report does not depend
/// on the machine's speed.
class StopBudget {
 public:
  /// A model whose first mesh was hard gets more cells, in proportion.
  explicit StopBudget(const sinew::Surface& first)
      : cells_per_mesh_(std::max<std::size_t>(1'500'000, 2 * first.work.cells)),
        cells_(std::max<std::size_t>(12'000'000, 8 * first.work.cells)) {}

  [[nodiscard]] bool is_spent() const { return tries_ == 0 || triangles_ == 0 || cells_ == 0; }

  /// No one mesh may take more than a part of the whole.
  [[nodiscard]] sinew::MeshOptions limit(sinew::MeshOptions options) const {
    options.triangle_budget = std::min({options.triangle_budget, triangles_, all_triangles / 2});
    options.cell_budget = std::min(cells_, cells_per_mesh_);
    return options;
  }

  /// How many times the first mesh's tolerance lets so many like it fit, up to four. The triangles
  /// of a mesh go inversely with its tolerance.
  static double coarsening(const sinew::Surface& first, std::size_t stops) {
    const auto wanted = static_cast<double>(first.triangles.size() * stops);
    return std::clamp(wanted / static_cast<double>(all_triangles), 1.0, 4.0);
  }

  void charge(const sinew::Surface& surface) {
    --tries_;
    triangles_ -= std::min(triangles_, surface.triangles.size());
    cells_ -= std::min(cells_, surface.work.cells);
  }

 private:
  static constexpr std::size_t all_triangles = 300'000;

  std::size_t tries_ = 64;
  std::size_t triangles_ = all_triangles;
  std::size_t cells_per_mesh_;
  std::size_t cells_;
};

/// A slider, and the meshes that its stops name.
struct MeshedSlider {
  Slider slider;
  std::vector<PageMesh> meshes{};
  bool proven = false;  ///< Whether the first stop's mesh is proven, and agrees with the sweep.

  /// An extra stop is not worth having without a mesh.
  void add(const PlannedStop& planned, sinew::Surface surface) {
    SliderStop stop = planned.stop;
    stop.note = stop_note(surface, slider.report.sweep.intervals[stop.interval]);
    if (!surface.triangles.empty()) {
      stop.mesh = meshes.size();
      meshes.push_back({std::move(surface)});
    }
    if (stop.mesh || planned.rank != StopRank::extra) {
      slider.stops.push_back(std::move(stop));
    }
  }

  void sort_and_start_at(double threshold) {
    std::vector<SliderStop>& stops = slider.stops;
    std::ranges::sort(stops, {}, &SliderStop::threshold);
    const auto first = std::ranges::find(stops, threshold, &SliderStop::threshold);
    slider.start = static_cast<std::size_t>(first - stops.begin());
  }
};

inline double view_tolerance(const sinew::Study& study, const sinew::StudyOptions& options) {
  return options.tolerance.value_or(0.02 * study.field.value().feature_size());
}

/// The study must have a report, in whose interval `home` its threshold lies.
inline MeshedSlider mesh_stops(const sinew::Study& study, const Context& context,
                               std::size_t home) {
  const sinew::Report& report = study.report.value();
  const sinew::StudyOptions given = context.options();
  const std::vector<PlannedStop> plan = plan_stops(report, study.threshold.value(), home);
  const auto mesh_stop = [&](std::size_t k, const sinew::MeshOptions& options) {
    if (given.monitor.progress) {
      given.monitor.progress({"meshing the slider's stops",
                              static_cast<double>(k) / static_cast<double>(plan.size())});
    }
    return sinew::polygonize(study.field.value(), plan[k].stop.threshold, options,
                             context.executor());
  };
  MeshedSlider result{{report}};
  const double tolerance = view_tolerance(study, given);
  sinew::MeshOptions options{.tolerance = tolerance, .shape = given.shape};
  options.triangle_budget = given.max_triangles.value_or(options.triangle_budget);

  sinew::Surface first = mesh_stop(0, options);
  result.proven = is_proven_in(first, report.sweep.intervals[home]);
  if (!given.tolerance) {
    options.tolerance = tolerance * StopBudget::coarsening(first, plan.size());
  }
  StopBudget budget(first);
  result.add(plan.front(), std::move(first));

  for (std::size_t k = 1; k < plan.size(); ++k) {
    sinew::Surface surface;
    if (!budget.is_spent()) {
      surface = mesh_stop(k, budget.limit(options));
      budget.charge(surface);
    }
    result.add(plan[k], std::move(surface));
  }
  result.sort_and_start_at(plan.front().stop.threshold);
  return result;
}

}  // namespace cli
