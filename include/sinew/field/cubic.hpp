#pragma once

#include <cmath>

#include "sinew/core/geometry.hpp"

namespace sinew {

/// A symmetric tensor of third derivatives, by its ten distinct entries.
struct Cubic {
  Vector3 pure = Vector3::Zero();      ///< xxx, yyy, zzz
  Vector3 forward = Vector3::Zero();   ///< xxy, yyz, zzx
  Vector3 backward = Vector3::Zero();  ///< xxz, yyx, zzy
  double mixed = 0;                    ///< xyz

  Cubic& operator+=(const Cubic& other) {
    pure += other.pure;
    forward += other.forward;
    backward += other.backward;
    mixed += other.mixed;
    return *this;
  }

  [[nodiscard]] Cubic times(double k) const {
    return {k * pure, k * forward, k * backward, k * mixed};
  }

  /// The Frobenius norm, which is at least the operator norm.
  [[nodiscard]] double norm() const {
    return std::sqrt(pure.squaredNorm() + 3 * (forward.squaredNorm() + backward.squaredNorm()) +
                     6 * mixed * mixed);
  }

  /// The derivative of the Hessian along `u`.
  [[nodiscard]] Matrix3 along(const Vector3& u) const {
    Matrix3 m;
    m(0, 0) = pure.x() * u.x() + forward.x() * u.y() + backward.x() * u.z();
    m(1, 1) = pure.y() * u.y() + forward.y() * u.z() + backward.y() * u.x();
    m(2, 2) = pure.z() * u.z() + forward.z() * u.x() + backward.z() * u.y();
    m(0, 1) = m(1, 0) = forward.x() * u.x() + backward.y() * u.y() + mixed * u.z();
    m(1, 2) = m(2, 1) = forward.y() * u.y() + backward.z() * u.z() + mixed * u.x();
    m(2, 0) = m(0, 2) = forward.z() * u.z() + backward.x() * u.x() + mixed * u.y();
    return m;
  }
};

namespace detail {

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

}  // namespace detail

}  // namespace sinew
