#pragma once

#include <cmath>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// An upper bound on the operator norm of a symmetric matrix: the fourth root of the trace of its
/// fourth power, which is at most 32% too large.
inline double norm_bound(const Matrix3& symmetric) {
  const double scale = symmetric.norm();
  const Matrix3 unit = symmetric * (1 / scale);
  const Matrix3 squared = unit * unit;
  return scale > 0 ? scale * std::sqrt(squared.norm()) : 0;
}

}  // namespace sinew::detail
