#pragma once

#include <cmath>

#include "sinew/field/cubic.hpp"

namespace sinew::detail {

/// An upper bound on the operator norm of a symmetric matrix: the fourth root of the trace of its
/// fourth power, which is at most 32% too large.
inline double norm_bound(const Matrix3& symmetric) {
  const double scale = symmetric.norm();
  const Matrix3 unit = symmetric * (1 / scale);
  double trace = 0;
  for (Eigen::Index k = 0; k < 3; ++k) {
    trace += (unit * Vector3(unit(0, k), unit(1, k), unit(2, k))).squaredNorm();
  }
  return scale > 0 ? scale * std::sqrt(std::sqrt(trace)) : 0;
}

/// m_ij v_k + m_jk v_i + m_ki v_j
inline Cubic symmetric_product(const Matrix3& m, const Vector3& v) {
  Cubic product;
  for (Eigen::Index i = 0; i < 3; ++i) {
    const Eigen::Index j = (i + 1) % 3;
    const Eigen::Index k = (i + 2) % 3;
    product.pure[i] = 3 * m(i, i) * v[i];
    product.forward[i] = m(i, i) * v[j] + 2 * m(i, j) * v[i];
    product.backward[i] = m(i, i) * v[k] + 2 * m(i, k) * v[i];
    product.mixed += m(j, k) * v[i];
  }
  return product;
}

}  // namespace sinew::detail
