#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/cauchy/tree.hpp"
#include "sinew/field/gaussian/points.hpp"
#include "sinew/field/pull.hpp"
#include "sinew/field/radial/radial_terms.hpp"
#include "sinew/kernel/named_kernel.hpp"
#include "sinew/skeleton/hull_box.hpp"

namespace sinew::detail {

/// The prepared terms of a convolution field. It is the same type for every kernel and skeleton.
class Convolution {
 public:
  template <Kernel K, Primitive... Shapes>
  Convolution(const BasicSkeleton<Shapes...>& skeleton, const K& kernel, const SumPlan& plan) {
    if (skeleton.empty()) {
      throw InputError("the skeleton is empty; expected at least one primitive");
    }
    if (!(plan.tolerance >= 0 && plan.tolerance < infinity)) {
      throw InputError("the evaluator's tolerance is " + to_text(plan.tolerance) +
                       "; expected a finite number, 0 or more");
    }
    Draft draft;
    if constexpr (std::same_as<K, BuiltInKernel>) {
      std::visit([&](const Kernel auto& chosen) { choose(chosen, draft); }, kernel.choice);
    } else {
      choose(kernel, draft);
    }
    for (const auto& element : skeleton) {
      std::visit([&](const Primitive auto& shape) { prepare(shape, element.style, draft); },
                 element.shape);
    }
    if (!draft.unbounded) {
      const double size = bounds(pieces(skeleton, infinity)).sizes().norm();
      const double margin = 1e-6 * size + 1e-9 * widths_.lower;
      domain_ = hull_box(pieces(skeleton, margin), margin);
    }
    finish(draft, plan);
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

  [[nodiscard]] const OrientedBox& domain() const {
    if (!domain_) {
      throw InputError("a plane is unbounded; expected a box to analyse or mesh it in");
    }
    return *domain_;
  }

  [[nodiscard]] const Range& widths() const { return widths_; }

  /// At least the sum of the weights times the measures.
  [[nodiscard]] double mass() const { return mass_; }

  [[nodiscard]] double cost() const { return cauchy_.cost() + points_.cost() + radial_.cost(); }

  /// In kernel widths.
  [[nodiscard]] double support() const { return kernel_ ? kernel_->support() : double{infinity}; }

  [[nodiscard]] bool vanishes() const { return kernel_ && kernel_->support() < infinity; }

  [[nodiscard]] bool is_steep(const Ball& ball, double rate) const {
    return pull_ && pull_->is_steep(ball, rate);
  }

  /// Without the test by pull, low values are costly to search, most of all near a rim. Those
  /// near the tolerance cannot be searched at all.
  [[nodiscard]] double floor() const {
    if (!kernel_ || kernel_->profile(square(8)).value > 1e-6 * kernel_->profile(0).value) {
      return 0;
    }
    const double with_pull = vanishes() ? 1e-9 : 1e-100;
    const double without = vanishes() ? 1e-4 : 1e-10;
    const double faint = faintest_ * kernel_->profile(0).value * (pull_ ? with_pull : without);
    return std::max(faint, 100 * tolerance_);
  }

 private:
  struct Draft {
    std::map<double, RadiusRule> rules;  ///< By blend.
    std::vector<CauchyPiece> pieces;
    std::vector<Source> sources;
    bool unbounded = false;
    bool is_cauchy = false;
    bool is_gaussian = false;
  };

  /// A Cauchy field seldom needs the kernel's tables, so it makes them only on demand.
  template <Kernel K>
  void choose(const K& kernel, Draft& draft) {
    draft.is_cauchy = std::same_as<K, Cauchy>;
    draft.is_gaussian = std::same_as<K, Gaussian>;
    kernel_ = draft.is_cauchy ? nullptr : std::make_shared<const RadialKernel>(kernel);
  }

  const RadialKernel& tabulated() {
    if (!kernel_) {
      kernel_ = std::make_shared<const RadialKernel>(Cauchy{});
    }
    return *kernel_;
  }

  template <Primitive Shape>
  void prepare(const Shape& shape, const Style& style, Draft& draft) {
    const int dimension = dimension_of(shape);
    Sizing sizing = plain_sizing(style, dimension);
    if (!style.radius.empty()) {
      const RadiusRule& rule =
          draft.rules.try_emplace(style.blend, tabulated(), style.blend).first->second;
      sizing = rule.sizing(style.radius, dimension, taper_slope(shape, style.radius));
      sizing.gain *= style.boost;
    }
    widths_ = {std::min(widths_.lower, sizing.widths().lower),
               std::max(widths_.upper, sizing.widths().upper)};
    if (is_unbounded(shape)) {
      draft.unbounded = true;
    } else {
      tally(shape, sizing, draft);
    }
    add_term(shape, style, sizing, draft);
  }

  template <Primitive Shape>
  void tally(const Shape& shape, const Sizing& sizing, Draft& draft) {
    const double mass = most_mass(shape, sizing);
    mass_ += mass;
    faintest_ = std::min({faintest_, mass, sizing.gain});
    if (kernel_ && kernel_->convex()) {
      add_sources(draft.sources, shape, sizing);
    }
  }

  template <Primitive Shape>
  void add_term(const Shape& shape, const Style& style, const Sizing& sizing, Draft& draft) {
    if constexpr (std::constructible_from<CauchyPiece::Shape, std::in_place_type_t<Shape>, Shape>) {
      if (draft.is_cauchy && runs_on_lanes(shape, sizing)) {
        draft.pieces.push_back(
            {shape, sizing, style.radius.empty() ? style : Style{sizing.s(), sizing.weight()}});
        return;
      }
    }
    if constexpr (std::same_as<Shape, Point>) {
      if (draft.is_gaussian) {
        points_.add(shape, sizing);
        return;
      }
    }
    tabulated();
    radial_.add(shape, sizing);
  }

  void finish(Draft& draft, const SumPlan& plan) {
    if (kernel_) {
      radial_.finish(*kernel_, plan);
    }
    points_.finish(plan);
    tolerance_ = plan.uses_tree && !vanishes() ? plan.tolerance : 0;
    part_tolerance_ = draft.pieces.empty() || radial_.empty() ? tolerance_ : tolerance_ / 2;
    cauchy_ = CauchyTree(draft.pieces, part_tolerance_);
    if (kernel_ && kernel_->convex() && !draft.unbounded) {
      pull_.emplace(std::move(draft.sources), *kernel_);
    }
  }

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

  std::shared_ptr<const RadialKernel> kernel_;  ///< Only if a term or a radius needs it.
  CauchyTree cauchy_;
  GaussianPoints points_;
  RadialTerms radial_;
  std::optional<Pull> pull_;
  std::optional<OrientedBox> domain_;
  Range widths_{infinity, 0};
  double tolerance_ = 0;
  double part_tolerance_ = 0;  ///< For the Cauchy tree, and as much again for the other terms.
  double mass_ = 0;
  double faintest_ = infinity;  ///< About the lowest that any one primitive peaks.
};

}  // namespace sinew::detail
