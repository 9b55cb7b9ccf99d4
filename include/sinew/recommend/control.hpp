#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "sinew/recommend/analyze.hpp"
#include "sinew/recommend/detail/point_tracking.hpp"
#include "sinew/recommend/influence.hpp"

namespace sinew {

template <Primitive... Shapes>
struct Control {
  BasicSkeleton<Shapes...> skeleton;  ///< Unchanged unless `done`.
  std::vector<Alteration> changes;
  Report report;
  bool done = false;
  std::string reason;  ///< If not, why.
};

namespace detail {

/// row · x ≥ least
struct Demand {
  Eigen::VectorXd row;
  double least = 0;
};

/// The shortest x that meets all demands, by Hildreth's ascent on their multipliers. Where they
/// conflict, the multipliers of those at fault grow without bound.
struct LeastChange {
  explicit LeastChange(const std::vector<Demand>& demands)
      : x(Eigen::VectorXd::Zero(demands.front().row.size())), multipliers(demands.size()) {
    for (int sweep = 0; sweep < 2000 && shortfall > 1e-6; ++sweep) {
      shortfall = 0;
      for (std::size_t k = 0; k < demands.size(); ++k) {
        const double missing = demands[k].least - demands[k].row.dot(x);
        const double change = std::max(missing / demands[k].row.squaredNorm(), -multipliers[k]);
        multipliers[k] += change;
        x += change * demands[k].row;
        shortfall = std::max(shortfall, missing);
      }
    }
  }

  Eigen::VectorXd x;
  std::vector<double> multipliers;
  double shortfall = infinity;
};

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
      Demand demand{Eigen::VectorXd(2 * adjustments_.size()),
                    (k == point_ ? margin : std::min(margin, 2 * std::abs(above))) - side * above};
      Eigen::Index column = 0;
      for (const Adjustment& rate : influence[k]) {
        demand.row[column++] = side * rate.thinning / points()[k].value;
        demand.row[column++] = side * rate.strength / points()[k].value;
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
    double share = std::min(1.0, 0.25 / change.x.cwiseAbs().maxCoeff());
    for (int halving = 0; halving < 5; ++halving, share /= 2) {
      std::vector<Adjustment> trial = adjustments_;
      for (std::size_t k = 0; k < trial.size(); ++k) {
        trial[k].thinning += share * significant(change.x, 2 * k);
        trial[k].strength += share * significant(change.x, 2 * k + 1);
      }
      failure = try_step(std::move(trial));
      if (failure.empty()) {
        return std::nullopt;
      }
    }
    return failure;
  }

  /// Distant primitives are left alone rather than changed by a trace.
  static double significant(const Eigen::VectorXd& x, std::size_t k) {
    const double entry = x[static_cast<Eigen::Index>(k)];
    return std::abs(entry) < 0.03 * x.cwiseAbs().maxCoeff() ? 0 : entry;
  }

  /// Takes the step, or says what went wrong in it.
  std::string try_step(std::vector<Adjustment> trial) {
    FieldType field =
        make_field(adjusted(original_->skeleton(), trial), original_->kernel(), original_->plan());
    Report report = analysis_(field);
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

}  // namespace detail

/// Changes widths and weights so that one critical value moves to the other side of a threshold,
/// and every other stays on its side: it opens or closes that hole, or cuts or joins that bridge.
/// `point` is a position in `report.critical.points`, and `report` must be this field's.
template <Kernel K, Primitive... Shapes,
          Policies<ConvolutionField<K, Shapes...>> P = DefaultPolicies, Executor E = ThreadExecutor>
Control<Shapes...> move_across(const ConvolutionField<K, Shapes...>& field, const Report& report,
                               std::size_t point, double threshold, const P& policies = {},
                               const E& executor = {}) {
  detail::require_positive("the threshold", threshold);
  if (point >= report.critical.points.size()) {
    throw InputError("there is no critical point " + std::to_string(point) +
                     "; expected a number below " + std::to_string(report.critical.points.size()));
  }
  const auto analysis = [&](const ConvolutionField<K, Shapes...>& trial) {
    return analyze(trial, policies, executor);
  };
  detail::Controller<K, Shapes...> controller(field, report, point, threshold, analysis);
  if (std::optional<std::string> reason = controller.run()) {
    return {field.skeleton(), {}, report, false, std::move(*reason)};
  }
  const BasicSkeleton<Shapes...>& skeleton = controller.field().skeleton();
  std::vector<std::size_t> origins(skeleton.size());
  std::iota(origins.begin(), origins.end(), std::size_t{0});
  return {skeleton,
          detail::alterations(field.skeleton(), skeleton, origins),
          controller.report(),
          true,
          {}};
}

}  // namespace sinew
