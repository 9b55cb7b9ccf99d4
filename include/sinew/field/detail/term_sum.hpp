#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/bulk_terms.hpp"
#include "sinew/field/detail/radial/general_terms.hpp"
#include "sinew/field/detail/radial/radial_kernel.hpp"
#include "sinew/field/detail/single_terms.hpp"
#include "sinew/field/detail/stretch/stretched_sum.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

/// The Integral of some of a skeleton's primitives, each by the fastest rule that it has: its own
/// integral, its kernel's bulk terms, or the general rule.
template <Kernel K, Primitive... Shapes>
class TermSum {
 public:
  /// The plan's tolerance must be one that applies.
  TermSum(const BasicSkeleton<Shapes...>& skeleton, std::span<const Sizing> sizings,
          std::span<const std::size_t> chosen, const std::shared_ptr<RadialKernel<K>>& kernel,
          SumPlan plan)
      : kernel_(kernel), tolerance_(plan.tolerance) {
    BulkTerms<K> bulk;
    GeneralTerms general;
    bool has_bulk = false;
    for (const std::size_t k : chosen) {
      const auto place = [&](const Primitive auto& shape) {
        return this->add(shape, sizings[k], bulk, general);
      };
      has_bulk = std::visit(place, skeleton.at(k).shape) || has_bulk;
    }
    plan.tolerance /=
        std::max((has_bulk ? 1 : 0) + (general.empty() ? 0 : 1) + (single_.empty() ? 0 : 1), 1);
    single_tolerance_ = plan.tolerance;
    std::vector<RoundIntegral> parts;
    if (has_bulk) {
      parts.push_back({AnyIntegral(bulk.finish(kernel->kernel(), plan))});
    }
    if (!general.empty()) {
      parts.push_back({general.finish(*kernel, plan)});
    }
    batched_ = sum_of(std::move(parts));
    if (!single_.empty()) {
      kernel->tabulate();
      single_.finish(*kernel, plan);
    }
  }

  void values(std::span<const Vector3> points, std::span<double> results) const {
    batched_.values(points, results);
    for (std::size_t k = 0; k < points.size() && !single_.empty(); ++k) {
      results[k] = completed({.value = results[k]}, points[k]).value;
    }
  }

  void jets(std::span<const Vector3> points, std::span<Jet> results) const {
    batched_.jets(points, results);
    for (std::size_t k = 0; k < points.size() && !single_.empty(); ++k) {
      results[k] = completed(results[k], points[k]);
    }
  }

  /// Every enclosure states the whole tolerance, so that it covers the values read anywhere else.
  void enclose(std::span<const Ball> balls, std::span<Enclosure> results) const {
    batched_.enclose(balls, results);
    for (std::size_t k = 0; k < balls.size(); ++k) {
      if (!single_.empty()) {
        single_.add_to(results[k], *kernel_, balls[k], true, single_tolerance_);
      }
      results[k].remainder.value = std::max(results[k].remainder.value, tolerance_);
    }
  }

  [[nodiscard]] Enclosure enclose(const Ball& ball) const {
    Enclosure result;
    enclose({&ball, 1}, {&result, 1});
    return result;
  }

  [[nodiscard]] double cost() const { return batched_.cost() + single_.cost(); }

 private:
  /// Returns whether the bulk terms took it.
  template <Primitive Shape>
  bool add(const Shape& shape, const Sizing& sizing, BulkTerms<K>& bulk, GeneralTerms& general) {
    if constexpr (HasOwnIntegral<Shape, K>) {
      if (!sizing.tapered()) {
        single_.add_own(kernel_->kernel(), shape, sizing);
        return false;
      }
    }
    if constexpr (requires { bulk.add(shape, sizing); }) {
      if (bulk.add(shape, sizing)) {
        return true;
      }
    }
    if (sizing.dimension == 2 && sizing.tapered()) {
      for (const Simplex& triangle : shape.simplices(cutting_tolerance(sizing))) {
        single_.add_tapered(triangle, sizing);
      }
    } else {
      general.add(shape, sizing);
    }
    return false;
  }

  [[nodiscard]] Jet completed(const Jet& bulk, const Vector3& point) const {
    Enclosure sum{bulk, {}, {0, 0}};
    single_.add_to(sum, *kernel_, {point, 0}, false, single_tolerance_);
    return sum.jet;
  }

  std::shared_ptr<RadialKernel<K>> kernel_;
  AnyIntegral batched_{EmptyIntegral{}};  ///< The bulk and the general terms.
  SingleTerms<K, Shapes...> single_;
  double tolerance_;
  double single_tolerance_ = 0;
};

/// Whether a TermSum may have to take a primitive by quadrature whose error is only estimated. A
/// stretch may lengthen it, in widths and along the axes.
template <Kernel K, Primitive Shape>
bool is_estimated(const Shape& shape, const Sizing& sizing, const StretchMap& map) {
  if (sizing.dimension != 2 || !sizing.tapered()) {
    return false;
  }
  if constexpr (requires(BulkTerms<K> bulk) { bulk.add(shape, sizing); }) {
    const double share = map.is_none() ? 1 : map.factors.lower / 2;
    const auto [a, b, c] = sizing.width;
    return !BulkTerms<K>().add(shape, Sizing{{share * a, share * b, share * c}, sizing.gain, 2});
  } else {
    return true;
  }
}

/// The tolerance that applies: a direct sum is exact, and so is any under a compact kernel.
inline double tolerance_of(const SumPlan& plan, const KernelTable& kernel) {
  if (!std::isfinite(plan.tolerance) || plan.tolerance < 0) {
    throw InputError("the evaluator's tolerance is " + to_text(plan.tolerance) +
                     "; expected a finite number, 0 or more");
  }
  return plan.uses_tree && kernel.support() == infinity ? plan.tolerance : 0;
}

/// The Terms of a skeleton, which must outlive them, as must its sizings.
template <Kernel K, Primitive... Shapes>
class SkeletonTerms {
 public:
  SkeletonTerms(const BasicSkeleton<Shapes...>& skeleton, std::span<const Sizing> sizings,
                std::shared_ptr<RadialKernel<K>> kernel)
      : skeleton_(&skeleton), sizings_(sizings), kernel_(std::move(kernel)) {}

  [[nodiscard]] std::size_t size() const { return skeleton_->size(); }
  [[nodiscard]] Box bounds(std::size_t k) const { return cluster(k).bounds; }

  [[nodiscard]] TermSum<K, Shapes...> sum(std::span<const std::size_t> chosen,
                                          const SumPlan& plan = {.uses_tree = false}) const {
    return {*skeleton_, sizings_, chosen, kernel_, {plan.uses_tree, tolerance_of(plan, *kernel_)}};
  }

  [[nodiscard]] ClusterBound bound(std::span<const std::size_t> chosen) const {
    kernel_->tabulate();
    ClusterBound all{kernel_, {}};
    for (const std::size_t k : chosen) {
      all.cluster.extend(cluster(k));
    }
    return all;
  }

 private:
  [[nodiscard]] TermCluster cluster(std::size_t k) const {
    return std::visit([&](const Primitive auto& shape) { return cluster_of(shape, sizings_[k]); },
                      skeleton_->at(k).shape);
  }

  const BasicSkeleton<Shapes...>* skeleton_;
  std::span<const Sizing> sizings_;
  std::shared_ptr<RadialKernel<K>> kernel_;
};

}  // namespace sinew::detail
