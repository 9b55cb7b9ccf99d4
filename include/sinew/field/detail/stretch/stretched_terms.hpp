#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <variant>
#include <vector>

#include "sinew/field/detail/stretch/round_group.hpp"
#include "sinew/field/detail/stretch/stretched_sum.hpp"
#include "sinew/field/detail/term_sum.hpp"

namespace sinew::detail {

/// The Terms of a skeleton, with its stretches. The primitives that share one are summed by the
/// plain terms, where their kernel is round. The skeleton and its sizings must outlive these.
template <Kernel K, Primitive... Shapes>
class StretchedTerms {
 public:
  StretchedTerms(const BasicSkeleton<Shapes...>& skeleton, std::span<const Sizing> sizings,
                 const std::shared_ptr<RadialKernel<K>>& kernel)
      : skeleton_(&skeleton),
        sizings_(sizings),
        kernel_(kernel),
        plain_(skeleton, sizings, kernel) {}

  [[nodiscard]] std::size_t size() const { return plain_.size(); }
  [[nodiscard]] Box bounds(std::size_t k) const { return plain_.bounds(k); }

  [[nodiscard]] bool is_estimated() const {
    bool found = false;
    for (std::size_t k = 0; k < size() && !found; ++k) {
      const auto& element = (*skeleton_)[k];
      const auto ask = [&](const Primitive auto& shape) {
        return detail::is_estimated<K>(shape, sizings_[k], StretchMap(element.style.stretch));
      };
      found = sizings_[k].tapered() && std::visit(ask, element.shape);
    }
    return found;
  }

  [[nodiscard]] Box support(std::size_t k) const {
    return padded(bounds(k), std::min(kernel_->support() * widths(k).upper, 1e100));
  }

  [[nodiscard]] AnyIntegral sum(std::span<const std::size_t> chosen,
                                SumPlan plan = {.uses_tree = false}) const {
    const std::vector<StretchGroup> groups = groups_by_stretch(*skeleton_, chosen);
    plan.tolerance =
        tolerance_of(plan, *kernel_) / std::max(static_cast<double>(groups.size()), 1.0);
    std::vector<RoundIntegral> parts;
    for (const StretchGroup& group : groups) {
      if (group.stretch->empty()) {
        parts.push_back({AnyIntegral(plain_.sum(group.members, plan))});
      } else {
        add_stretched(parts, group, plan);
      }
    }
    return sum_of(std::move(parts));
  }

  /// A stretched kernel is within the bounds of a round one whose width is anywhere in its range.
  [[nodiscard]] ClusterBound bound(std::span<const std::size_t> chosen) const {
    ClusterBound all = plain_.bound(chosen);
    for (const std::size_t k : chosen) {
      all.cluster.extend({Box(), widths(k), 0});
    }
    return all;
  }

 private:
  [[nodiscard]] Range widths(std::size_t k) const {
    return StretchMap(skeleton_->at(k).style.stretch).stretched(sizings_[k].widths());
  }

  void add_stretched(std::vector<RoundIntegral>& parts, const StretchGroup& group,
                     const SumPlan& plan) const {
    RoundGroup round{StretchMap(*group.stretch)};
    for (const std::size_t k : group.members) {
      std::visit([&](const Primitive auto& shape) { round.add(shape, sizings_[k]); },
                 (*skeleton_)[k].shape);
    }
    if (!round.all.empty()) {
      const SkeletonTerms terms(round.skeleton, round.sizings, kernel_);
      parts.push_back({AnyIntegral(terms.sum(round.all, plan)), round.map});
    }
    if (!round.ellipses.empty()) {
      parts.push_back({round.ellipses.finish(*kernel_, {plan.uses_tree, 0}), round.map});
    }
  }

  const BasicSkeleton<Shapes...>* skeleton_;
  std::span<const Sizing> sizings_;
  std::shared_ptr<RadialKernel<K>> kernel_;
  SkeletonTerms<K, Shapes...> plain_;
};

}  // namespace sinew::detail
