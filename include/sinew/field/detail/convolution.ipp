#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <mutex>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/convolution.hpp"
#include "sinew/field/detail/radial/shell_kernel.hpp"
#include "sinew/field/detail/steepness.hpp"
#include "sinew/field/detail/stretch/domain.hpp"
#include "sinew/field/detail/symmetry/mirrors.hpp"
#include "sinew/field/detail/symmetry/skeleton_ridges.hpp"

namespace sinew::detail {

struct Convolution::Aids {
  std::vector<Sizing> sizings;
  std::vector<StretchMap> stretches;
  std::once_flag has_tables;
  std::once_flag has_steepness;
  std::once_flag has_outline;
  std::once_flag has_ridges;
  std::unique_ptr<const SteepnessTest> steepness;
  Outline outline;
  std::vector<Mirror> mirrors;
  std::unique_ptr<const SkeletonRidges> ridges;

  /// If the tables are still empty, no term reads them.
  const KernelTable& tabulated(KernelTable& kernel) {
    std::call_once(has_tables, [&] { kernel.tabulate(); });
    return kernel;
  }
};

SINEW_INLINE Convolution::Convolution(SkeletonFacts facts,
                                      const std::shared_ptr<KernelTable>& kernel, AnyIntegral sum,
                                      double tolerance)
    : kernel_(kernel),
      sum_(std::move(sum)),
      aids_(std::make_shared<Aids>()),
      widths_(facts.widths),
      mass_(facts.mass),
      has_sources_(facts.has_sources),
      is_estimated_(facts.is_estimated) {
  if (facts.domain) {
    domain_ = stretched_domain(*facts.domain, facts.stretches);
  }
  aids_->sizings = std::move(facts.sizings);
  aids_->stretches = std::move(facts.stretches);

  // Without a SteepnessTest, the low values of a kernel that fades fast are costly to search, most
  // of all near a rim. Those near the tolerance cannot be searched at all.
  const double peak = kernel->profile(0).value;
  if (kernel->profile(square(8)).value <= 1e-6 * peak) {
    const double with_test = vanishes() ? 1e-9 : 1e-100;
    const double without = vanishes() ? 1e-4 : 1e-10;
    floor_ =
        std::max(facts.faintest * peak * (has_sources_ ? with_test : without), 100 * tolerance);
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

SINEW_INLINE Fit Convolution::as_fit() const {
  return {sum_, mass_ * kernel_->shells()->bounds(0, 0).error[0]};
}

SINEW_INLINE std::span<const Sizing> Convolution::sizings() const {
  return aids_->sizings;
}

SINEW_INLINE bool Convolution::is_steep_by(const std::function<std::vector<Source>()>& sources,
                                           const Ball& ball, double rate) const {
  std::call_once(aids_->has_steepness, [&] {
    aids_->steepness = std::make_unique<const SteepnessTest>(sources(), aids_->tabulated(*kernel_),
                                                             aids_->stretches);
  });
  return aids_->steepness->is_steep(ball, rate);
}

SINEW_INLINE Symmetry Convolution::symmetry_by(const std::function<Outline()>& outline) const {
  std::call_once(aids_->has_outline, [&] {
    aids_->outline = outline();
    aids_->mirrors = mirrors_of(aids_->outline);
  });
  const auto ridges = [this]() -> RidgeFinder {
    std::call_once(aids_->has_ridges, [&] {
      aids_->ridges = std::make_unique<const SkeletonRidges>(
          aids_->outline, aids_->tabulated(*kernel_), widths_.lower);
    });
    return std::cref(*aids_->ridges);
  };
  return {aids_->mirrors, ridges};
}

}  // namespace sinew::detail
