#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/field/detail/skeleton_facts.hpp"
#include "sinew/field/detail/sources.hpp"
#include "sinew/field/detail/stretch/stretched_terms.hpp"
#include "sinew/field/detail/symmetry.hpp"
#include "sinew/field/detail/symmetry/outline.hpp"
#include "sinew/field/evaluator.hpp"
#include "sinew/field/field.hpp"
#include "sinew/kernel/named_kernel.hpp"

namespace sinew::detail {

/// A convolution field behind the view of batches: one type for every kernel, skeleton and
/// evaluator, with no vector type in it. Copies share the terms.
class Convolution {
 public:
  /// `tolerance` is that of the sum's values.
  Convolution(SkeletonFacts facts, const std::shared_ptr<KernelTable>& kernel, AnyIntegral sum,
              double tolerance);

  [[nodiscard]] const AnyIntegral& sum() const { return sum_; }
  [[nodiscard]] const Range& widths() const { return widths_; }
  [[nodiscard]] double floor() const { return floor_; }
  [[nodiscard]] bool vanishes() const { return kernel_->support() < infinity; }
  [[nodiscard]] bool is_estimated() const { return is_estimated_; }
  [[nodiscard]] const OrientedBox& domain() const;
  [[nodiscard]] Box extent(double threshold) const;
  [[nodiscard]] Box support() const;

  /// Whether the kernel has no `disc_bound`, so that its shells' proven errors are coarse.
  [[nodiscard]] bool is_sampled() const {
    return !(kernel_->disc_bound(0, 0).curvature < infinity);
  }

  /// This field, which must have been made with Errors::sampled.
  [[nodiscard]] Fit as_fit() const;

  // Below, `skeleton` is the one that this was made from.

  template <Primitive... Shapes>
  [[nodiscard]] bool is_steep(const BasicSkeleton<Shapes...>& skeleton, const Ball& ball,
                              double rate) const {
    return has_sources_ && is_steep_by([&] { return sources_of(skeleton, sizings()); }, ball, rate);
  }

  template <Primitive... Shapes>
  [[nodiscard]] Symmetry symmetry(const BasicSkeleton<Shapes...>& skeleton) const {
    return symmetry_by([&] { return outline_of(skeleton, sizings()); });
  }

 private:
  /// What only a search needs. Each part is made once, when it is first asked for.
  struct Aids;

  [[nodiscard]] std::span<const Sizing> sizings() const;
  [[nodiscard]] bool is_steep_by(const std::function<std::vector<Source>()>& sources,
                                 const Ball& ball, double rate) const;
  [[nodiscard]] Symmetry symmetry_by(const std::function<Outline()>& outline) const;

  std::shared_ptr<KernelTable> kernel_;
  AnyIntegral sum_;
  std::shared_ptr<Aids> aids_;
  std::optional<OrientedBox> domain_;
  Range widths_;
  double mass_;
  double floor_ = 0;
  bool has_sources_;
  bool is_estimated_;
};

/// Composes a kernel, the primitives and an evaluator.
template <Kernel K, Evaluator E, Primitive... Shapes>
Convolution convolve(const BasicSkeleton<Shapes...>& skeleton, const K& kernel, const E& evaluator,
                     Errors errors) {
  const auto table = std::make_shared<RadialKernel<K>>(kernel, errors);
  SkeletonFacts facts = facts_of(skeleton, *table);
  const StretchedTerms<K, Shapes...> terms(skeleton, facts.sizings, table);
  facts.is_estimated = terms.is_estimated();
  if constexpr (Planner<E>) {
    std::vector<std::size_t> all(skeleton.size());
    std::iota(all.begin(), all.end(), std::size_t{0});
    const SumPlan plan = evaluator.plan(all.size());
    AnyIntegral sum(terms.sum(all, plan));
    return {std::move(facts), table, std::move(sum), tolerance_of(plan, *table)};
  } else {
    AnyIntegral sum(evaluator.arrange(terms));
    return {std::move(facts), table, std::move(sum), 0};
  }
}

#ifdef SINEW_COMPILED
extern template Convolution convolve(const Skeleton&, const Cauchy&, const SumPlan&, Errors);
extern template Convolution convolve(const Skeleton&, const Gaussian&, const SumPlan&, Errors);
extern template Convolution convolve(const Skeleton&, const Compact&, const SumPlan&, Errors);
extern template Convolution convolve(const Skeleton&, const SoftObject&, const SumPlan&, Errors);
extern template Convolution convolve(const Skeleton&, const Metaball&, const SumPlan&, Errors);
#endif

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/convolution.ipp"
#endif
