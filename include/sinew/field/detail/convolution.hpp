#pragma once

#include <cstddef>
#include <memory>
#include <numeric>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/field/detail/skeleton_facts.hpp"
#include "sinew/field/detail/stretch/stretched_terms.hpp"
#include "sinew/field/detail/symmetry.hpp"
#include "sinew/field/detail/symmetry/outline.hpp"
#include "sinew/field/evaluator.hpp"
#include "sinew/kernel/named_kernel.hpp"

namespace sinew::detail {

class SteepnessTest;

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
  [[nodiscard]] bool is_estimated() const { return kernel_->has_estimates; }
  [[nodiscard]] const OrientedBox& domain() const;
  [[nodiscard]] Box extent(double threshold) const;
  [[nodiscard]] Box support() const;
  [[nodiscard]] bool is_steep(const Ball& ball, double rate) const;

  /// `skeleton` is the one that this was made from.
  template <Primitive... Shapes>
  [[nodiscard]] Symmetry symmetry(const BasicSkeleton<Shapes...>& skeleton) const {
    return symmetry_of(outline_of(skeleton, std::span<const Sizing>(*sizings_)));
  }

 private:
  [[nodiscard]] Symmetry symmetry_of(Outline outline) const;

  std::shared_ptr<KernelTable> kernel_;
  std::shared_ptr<const std::vector<Sizing>> sizings_;
  AnyIntegral sum_;
  std::shared_ptr<const SteepnessTest> steepness_;
  std::optional<OrientedBox> domain_;
  Range widths_;
  double mass_;
  double floor_ = 0;
};

/// Composes a kernel, the primitives and an evaluator.
template <Kernel K, Evaluator E, Primitive... Shapes>
Convolution convolve(const BasicSkeleton<Shapes...>& skeleton, const K& kernel,
                     const E& evaluator) {
  const auto table = std::make_shared<RadialKernel<K>>(kernel);
  SkeletonFacts facts = facts_of(skeleton, *table);
  const StretchedTerms<K, Shapes...> terms(skeleton, facts.sizings, table);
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
extern template Convolution convolve(const Skeleton&, const Cauchy&, const SumPlan&);
extern template Convolution convolve(const Skeleton&, const Gaussian&, const SumPlan&);
extern template Convolution convolve(const Skeleton&, const Compact&, const SumPlan&);
extern template Convolution convolve(const Skeleton&, const SoftObject&, const SumPlan&);
extern template Convolution convolve(const Skeleton&, const Metaball&, const SumPlan&);
#endif

}  // namespace sinew::detail

#ifndef SINEW_COMPILED
#include "sinew/field/detail/convolution.ipp"
#endif
