#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/cauchy/tree.hpp"
#include "sinew/field/detail/gaussian/points.hpp"
#include "sinew/field/detail/radial/radial_terms.hpp"
#include "sinew/field/detail/straight_runs.hpp"
#include "sinew/field/evaluator.hpp"
#include "sinew/kernel/named_kernel.hpp"

namespace sinew::detail {

/// Gives each primitive the fastest term that its kernel has, and adds the terms up by a plan.
class TermSum {
 public:
  /// A Cauchy field seldom needs the kernel's tables, so it makes them only on demand.
  template <Kernel K>
  explicit TermSum(const K& kernel)
      : is_cauchy_(std::same_as<K, Cauchy>),
        is_gaussian_(std::same_as<K, Gaussian>),
        kernel_(is_cauchy_ ? nullptr : std::make_shared<const RadialKernel>(kernel)) {}

  explicit TermSum(const BuiltInKernel& kernel)
      : TermSum(
            std::visit([](const Kernel auto& chosen) { return TermSum(chosen); }, kernel.choice)) {}

  /// Null for a Cauchy field, until `tabulated` is called.
  [[nodiscard]] const RadialKernel* kernel() const { return kernel_.get(); }

  const RadialKernel& tabulated() {
    if (!kernel_) {
      kernel_ = std::make_shared<const RadialKernel>(Cauchy{});
    }
    return *kernel_;
  }

  template <Primitive Shape>
  void add(const Shape& shape, const Style& style, const Sizing& sizing) {
    if constexpr (std::constructible_from<CauchyPiece::Shape, std::in_place_type_t<Shape>, Shape>) {
      if (is_cauchy_ && runs_on_lanes(shape, sizing)) {
        pieces_.push_back(
            {shape, sizing, style.radius.empty() ? style : Style{sizing.s(), sizing.weight()}});
        return;
      }
    }
    if constexpr (std::same_as<Shape, Point>) {
      if (is_gaussian_) {
        points_.add(shape, sizing);
        return;
      }
    }
    tabulated();
    radial_.add(shape, sizing);
  }

  /// Call once, after the last `add`.
  void finish(const SumPlan& plan) {
    if (!std::isfinite(plan.tolerance) || plan.tolerance < 0) {
      throw InputError("the evaluator's tolerance is " + to_text(plan.tolerance) +
                       "; expected a finite number, 0 or more");
    }
    if (kernel_) {
      radial_.finish(*kernel_, plan);
    }
    points_.finish(plan);
    tolerance_ = plan.uses_tree && support() == infinity ? plan.tolerance : 0;
    part_tolerance_ = pieces_.empty() || radial_.empty() ? tolerance_ : tolerance_ / 2;
    if (plan.uses_tree && tolerance_ == 0) {
      runs_.join(pieces_);
    }
    cauchy_ = CauchyTree(std::exchange(pieces_, {}), part_tolerance_);
  }

  template <Order order, std::copyable Query, std::copyable Result>
  void evaluate(std::span<const Query> queries, std::span<Result> results) const {
    if (queries.size() != results.size()) {
      throw InputError("the spans of queries and results differ in length");
    }
    for (std::size_t first = 0; first < queries.size(); first += lane_count) {
      const std::size_t count = std::min(lane_count, queries.size() - first);
      const Probe probe = make_probe(queries.subspan(first, count));
      const Sums sums = cauchy_.sum<order>(probe);
      for (std::size_t lane = 0; lane < count; ++lane) {
        read(results[first + lane], sums, lane, {probe.centre.at(lane), probe.radius[lane]});
      }
    }
  }

  /// In kernel widths.
  [[nodiscard]] double support() const { return kernel_ ? kernel_->support() : double{infinity}; }

  [[nodiscard]] double cost() const { return cauchy_.cost() + points_.cost() + radial_.cost(); }
  [[nodiscard]] double tolerance() const { return tolerance_; }

 private:
  void read(double& value, const Sums& sums, std::size_t lane, const Ball& ball) const {
    Jet jet{.value = sums.value(lane)};
    complete(jet, ball);
    value = jet.value;
  }

  void read(Jet& jet, const Sums& sums, std::size_t lane, const Ball& ball) const {
    jet = sums.jet(lane);
    complete(jet, ball);
  }

  /// Every enclosure states the whole tolerance, so that it covers the values read anywhere else.
  void read(Enclosure& enclosure, const Sums& sums, std::size_t lane, const Ball& ball) const {
    enclosure = sums.enclosure(lane);
    runs_.widen(enclosure);
    if (has_other_terms()) {
      add_other_terms(enclosure, ball, true);
    }
    enclosure.remainder.value = std::max(enclosure.remainder.value, tolerance_);
  }

  void complete(Jet& jet, const Ball& ball) const {
    if (has_other_terms()) {
      Enclosure sum{jet, {}, {0, 0}};
      add_other_terms(sum, ball, false);
      jet = sum.jet;
    }
  }

  [[nodiscard]] bool has_other_terms() const { return !points_.empty() || !radial_.empty(); }

  /// Those that serve one query at a time. A field with Gaussian points has no Cauchy terms.
  void add_other_terms(Enclosure& sum, const Ball& ball, bool bounded) const {
    Omissions omissions(*kernel_, part_tolerance_);
    if (!points_.empty()) {
      sum = points_.share(ball, bounded, omissions);
    }
    if (!radial_.empty()) {
      radial_.add_to(sum, *kernel_, ball, bounded, omissions);
    }
    omissions.add_to(sum, ball.radius);
  }

  bool is_cauchy_;
  bool is_gaussian_;
  std::shared_ptr<const RadialKernel> kernel_;
  std::vector<CauchyPiece> pieces_;  ///< Until `finish`.
  StraightRuns runs_;
  CauchyTree cauchy_;
  GaussianPoints points_;
  RadialTerms radial_;
  double tolerance_ = 0;
  double part_tolerance_ = 0;  ///< For the Cauchy tree, and as much again for the other terms.
};

}  // namespace sinew::detail
