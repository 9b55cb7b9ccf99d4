#pragma once

#include "sinew/field/detail/convolution.hpp"

namespace sinew::detail {

// Only sinew::compiled includes this file. With the headers alone, a program instantiates the terms
// of the kernels that it names.
template SkeletonFacts facts_of(const Skeleton&, KernelTable&);
template std::vector<Source> sources_of(const Skeleton&, std::span<const Sizing>);
template Outline outline_of(const Skeleton&, std::span<const Sizing>);
template Convolution convolve(const Skeleton&, const Cauchy&, const SumPlan&, Errors);
template Convolution convolve(const Skeleton&, const Gaussian&, const SumPlan&, Errors);
template Convolution convolve(const Skeleton&, const Compact&, const SumPlan&, Errors);
template Convolution convolve(const Skeleton&, const SoftObject&, const SumPlan&, Errors);
template Convolution convolve(const Skeleton&, const Metaball&, const SumPlan&, Errors);

}  // namespace sinew::detail
