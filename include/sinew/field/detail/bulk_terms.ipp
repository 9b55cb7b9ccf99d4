#pragma once

#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/bulk_terms.hpp"
#include "sinew/field/detail/cauchy/sum.hpp"
#include "sinew/field/detail/gaussian/points.hpp"

namespace sinew {

SINEW_INLINE detail::AnyIntegral BulkTerms<Cauchy>::finish(const Cauchy& /*kernel*/,
                                                           const SumPlan& plan) {
  return detail::AnyIntegral(detail::CauchySum(std::move(pieces_), plan));
}

SINEW_INLINE detail::AnyIntegral BulkTerms<Gaussian>::finish(const Gaussian& /*kernel*/,
                                                             const SumPlan& plan) const {
  return detail::AnyIntegral(detail::GaussianPoints(points_, plan));
}

}  // namespace sinew
