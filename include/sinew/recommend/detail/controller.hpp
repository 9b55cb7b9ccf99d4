#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/recommend/detail/least_change.hpp"
#include "sinew/recommend/detail/point_tracking.hpp"
#include "sinew/recommend/influence.hpp"
#include "sinew/recommend/report.hpp"

namespace sinew::detail {

inline std::string name_of(const CriticalPoint& point) {
  return "the " + std::string(index_name(point.index)) + " at " + to_text(point.position);
}

/// Walks the styles by short steps, each the least that the derivatives say will carry the chosen
/// value across and leave the others on their sides, and follows the points from step to step.
template <Kernel K, Primitive... Shapes>
class Controller {
 public:
  using FieldType = ConvolutionField<K, Shapes...>;

  Controller(const FieldType& field, const Report& report, std::size_t point, double threshold,
             std::function<Report(const FieldType&)> analysis)
      : original_(&field),
        field_(field),
        report_(report),
        point_(point),
        threshold_(threshold),
        must_rise_(report.critical.points[point].value < threshold),
        analysis_(std::move(analysis)),
        adjustments_(field.skeleton().size()) {}

  /// Returns why it failed, if it did.
  std::optional<std::string> run() {
    constexpr int most_steps = 40;
    for (int count = 0; count < most_steps; ++count) {
      if (!report_.critical.certified || report_.critical.has_flat_region()) {
        return "the critical points are not all isolated and proven, so their sides cannot be "
               "followed";
      }
      if (height(points()[point_]) * (must_rise_ ? 1 : -1) > margin / 2) {
        return std::nullopt;
      }
      if (std::optional<std::string> failure = step()) {
        return failure;
      }
    }
    return name_of(points()[point_]) + " did not reach the threshold in " +
           std::to_string(most_steps) + " steps";
  }

  [[nodiscard]] const FieldType& field() const { return field_; }
  [[nodiscard]] const Report& report() const { return report_; }

 private:
  static constexpr double margin = 0.02;

  [[nodiscard]] const std::vector<CriticalPoint>& points() const { return report_.critical.points; }
  [[nodiscard]] double height(const CriticalPoint& point) const {
    return std::log(point.value / threshold_);
  }

  [[nodiscard]] std::vector<Demand> demands() const {
    Path places;
    for (const CriticalPoint& point : points()) {
      places.push_back(point.position);
    }
    const std::vector<std::vector<Adjustment>> influence = influences(field_, places);
    std::vector<Demand> result;
    for (std::size_t k = 0; k < points().size(); ++k) {
      const double above = height(points()[k]);
      const bool is_above = k == point_ ? must_rise_ : above > 0;
      const double side = is_above ? 1 : -1;
      Demand demand{{},
                    (k == point_ ? margin : std::min(margin, 2 * std::abs(above))) - side * above};
      for (const Adjustment& rate : influence[k]) {
        demand.row.push_back(side * rate.thinning / points()[k].value);
        demand.row.push_back(side * rate.strength / points()[k].value);
      }
      result.push_back(std::move(demand));
    }
    return result;
  }

  std::optional<std::string> step() {
    LeastChange change(demands());
    if (change.shortfall > margin / 4) {
      change.multipliers[point_] = 0;
      const auto rival = std::max_element(change.multipliers.begin(), change.multipliers.end()) -
                         change.multipliers.begin();
      return name_of(points()[static_cast<std::size_t>(rival)]) +
             " would cross the threshold too: the same primitives hold both";
    }
    std::string failure;
    double share = std::min(1.0, 0.25 / change.largest());
    for (int halving = 0; halving < 5; ++halving, share /= 2) {
      std::vector<Adjustment> trial = adjustments_;
      for (std::size_t k = 0; k < trial.size(); ++k) {
        trial[k].thinning += share * change.significant(2 * k);
        trial[k].strength += share * change.significant(2 * k + 1);
      }
      failure = try_step(std::move(trial));
      if (failure.empty()) {
        return std::nullopt;
      }
    }
    return failure;
  }

  /// Takes the step, or says what went wrong in it.
  std::string try_step(std::vector<Adjustment> trial) {
    FieldType field = original_->with(adjusted(original_->skeleton(), trial));
    Report report = analysis_(field);
    if (report.stopped) {
      return "it was stopped";
    }
    const std::vector<CriticalPoint>& after = report.critical.points;
    const auto next = successors(points(), after, 2 * field.coarsest_size());
    const std::optional<std::size_t> followed = next[point_];
    if (!followed) {
      return name_of(points()[point_]) +
             " meets another critical point and vanishes before it gets there";
    }
    for (std::size_t k = 0; k < next.size(); ++k) {
      const std::optional<std::size_t>& successor = next[k];
      if (k != point_ && successor &&
          (height(after[*successor]) > 0) != (height(points()[k]) > 0)) {
        return name_of(points()[k]) + " would cross the threshold too";
      }
    }
    if (count_above(after, *followed) != count_above(points(), point_)) {
      return "a new pair of critical points would straddle the threshold";
    }
    point_ = *followed;
    adjustments_ = std::move(trial);
    field_ = std::move(field);
    report_ = std::move(report);
    return {};
  }

  /// The Euler characteristic that all points but one give the solid. Pairs that come and go on one
  /// side of the threshold leave it alone.
  [[nodiscard]] int count_above(const std::vector<CriticalPoint>& all, std::size_t except) const {
    int count = 0;
    for (std::size_t k = 0; k < all.size(); ++k) {
      count += k != except && height(all[k]) > 0 ? 1 - 2 * (all[k].index % 2) : 0;
    }
    return count;
  }

  const FieldType* original_;
  FieldType field_;
  Report report_;
  std::size_t point_;
  double threshold_;
  bool must_rise_;
  std::function<Report(const FieldType&)> analysis_;
  std::vector<Adjustment> adjustments_;
};

}  // namespace sinew::detail
