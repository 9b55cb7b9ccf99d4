#pragma once

#include <algorithm>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/convolution.hpp"
#include "sinew/field/detail/steepness.hpp"
#include "sinew/field/detail/stretch/domain.hpp"
#include "sinew/field/detail/symmetry/mirrors.hpp"
#include "sinew/field/detail/symmetry/skeleton_ridges.hpp"

namespace sinew::detail {

SINEW_INLINE Convolution::Convolution(SkeletonFacts facts,
                                      const std::shared_ptr<KernelTable>& kernel, AnyIntegral sum,
                                      double tolerance)
    : kernel_(kernel),
      sizings_(std::make_shared<const std::vector<Sizing>>(std::move(facts.sizings))),
      sum_(std::move(sum)),
      widths_(facts.widths),
      mass_(facts.mass) {
  if (facts.domain) {
    domain_ = stretched_domain(*facts.domain, facts.stretches);
  }
  if (!facts.sources.empty()) {
    kernel->tabulate();
    steepness_ =
        std::make_shared<const SteepnessTest>(std::move(facts.sources), *kernel, facts.stretches);
  }

  // Without that test, the low values of a kernel that fades fast are costly to search, most of all
  // near a rim. Those near the tolerance cannot be searched at all.
  const double peak = kernel->profile(0).value;
  if (kernel->profile(square(8)).value <= 1e-6 * peak) {
    const double with_test = vanishes() ? 1e-9 : 1e-100;
    const double without = vanishes() ? 1e-4 : 1e-10;
    floor_ = std::max(facts.faintest * peak * (steepness_ ? with_test : without), 100 * tolerance);
  }
}

SINEW_INLINE const OrientedBox& Convolution::domain() const {
  if (!domain_) {
    refuse_unbounded_plane();
  }
  return *domain_;
}

SINEW_INLINE Box Convolution::extent(double threshold) const {
  double reach = widths_.lower;
  while (mass_ * kernel_->profile(square(reach / widths_.upper)).value >= threshold &&
         reach < infinity) {
    reach *= 1.25;
  }
  return padded(domain().bounds(), reach);
}

SINEW_INLINE Box Convolution::support() const {
  return padded(domain().bounds(), kernel_->support() * widths_.upper);
}

SINEW_INLINE bool Convolution::is_steep(const Ball& ball, double rate) const {
  return steepness_ && steepness_->is_steep(ball, rate);
}

SINEW_INLINE Symmetry Convolution::symmetry_of(Outline outline) const {
  Symmetry symmetry{mirrors_of(outline), {}};
  symmetry.ridges = [this, outline = std::move(outline)]() -> RidgeFinder {
    // If the tables are still empty, no term reads them, but another search may be here too.
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    kernel_->tabulate();
    return SkeletonRidges(outline, *kernel_, widths_.lower);
  };
  return symmetry;
}

}  // namespace sinew::detail
