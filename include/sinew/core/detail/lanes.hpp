#pragma once

#include <bit>
#include <cmath>
#include <cstddef>

#include "sinew/core/geometry.hpp"

#ifdef __SSE2__
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

// All code that names a lane type is in the inline namespace SINEW_LANES. Its symbols then differ
// with the width, so the linker cannot mix the copies of files that have different vector flags.
// clang-tidy takes the macro for a namespace that is not yet concatenated.
#ifdef __AVX512F__
#define SINEW_LANES inline lanes8
#elif defined(__AVX__)
#define SINEW_LANES inline lanes4
#else
#define SINEW_LANES inline lanes2
#endif

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

#ifdef __AVX512F__
inline constexpr std::size_t lane_count = 8;
#elif defined(__AVX__)
inline constexpr std::size_t lane_count = 4;
#else
inline constexpr std::size_t lane_count = 2;
#endif

/// One number for each of several query points. This is the vector extension of GCC and Clang:
/// unlike Eigen's arrays, it has a vector `mask ? a : b`, and it costs nothing to compile.
/// No lane's result may depend on another's, so that answers do not depend on batching.
using Lanes = double __attribute__((vector_size(lane_count * sizeof(double))));
using Mask = decltype(Lanes{} < Lanes{});

inline Lanes broadcast(double value) {
  return value - Lanes{};  // Unlike adding 0, this compiles to nothing.
}
inline Lanes lane_min(Lanes a, Lanes b) {
  return a < b ? a : b;
}
inline Lanes lane_max(Lanes a, Lanes b) {
  return a > b ? a : b;
}
inline Lanes lane_abs(Lanes a) {
  return lane_max(a, -a);
}

inline Lanes lane_sqrt(Lanes a) {
#ifdef __AVX512F__
  return _mm512_maskz_sqrt_pd(0xFF, a);
#elif defined(__AVX__)
  return _mm256_sqrt_pd(a);
#elif defined(__SSE2__)
  return _mm_sqrt_pd(a);
#elif defined(__aarch64__)
  return vsqrtq_f64(a);
#else
  return Lanes{std::sqrt(a[0]), std::sqrt(a[1])};
#endif
}

inline bool any(Mask mask) {
#if defined(__AVX__) && !defined(__AVX512F__)
  return _mm256_movemask_pd(std::bit_cast<Lanes>(mask)) != 0;
#else
  auto joined = mask[0];
  for (std::size_t lane = 1; lane < lane_count; ++lane) {
    joined |= mask[lane];
  }
  return joined != 0;
#endif
}

/// A vector in each lane.
struct LaneVector {
  Lanes x{};
  Lanes y{};
  Lanes z{};

  [[nodiscard]] Vector3 at(std::size_t lane) const { return {x[lane], y[lane], z[lane]}; }

  void set(std::size_t lane, const Vector3& vector) {
    x[lane] = vector.x();
    y[lane] = vector.y();
    z[lane] = vector.z();
  }
};

inline LaneVector broadcast(const Vector3& v) {
  return {broadcast(v.x()), broadcast(v.y()), broadcast(v.z())};
}
inline LaneVector operator+(const LaneVector& a, const LaneVector& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline LaneVector operator-(const LaneVector& a, const LaneVector& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline LaneVector operator*(Lanes k, const LaneVector& a) {
  return {k * a.x, k * a.y, k * a.z};
}
inline LaneVector operator*(double k, const LaneVector& a) {
  return {k * a.x, k * a.y, k * a.z};
}
inline Lanes dot(const LaneVector& a, const LaneVector& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
inline LaneVector select(Mask mask, const LaneVector& a, const LaneVector& b) {
  return {mask ? a.x : b.x, mask ? a.y : b.y, mask ? a.z : b.z};
}

/// A symmetric matrix in each lane.
struct LaneMatrix {
  LaneVector diagonal;  ///< xx, yy, zz
  LaneVector off;       ///< yz, zx, xy

  [[nodiscard]] Matrix3 at(std::size_t lane) const {
    Matrix3 matrix;
    matrix(0, 0) = diagonal.x[lane];
    matrix(1, 1) = diagonal.y[lane];
    matrix(2, 2) = diagonal.z[lane];
    matrix(1, 2) = matrix(2, 1) = off.x[lane];
    matrix(2, 0) = matrix(0, 2) = off.y[lane];
    matrix(0, 1) = matrix(1, 0) = off.z[lane];
    return matrix;
  }
};

inline LaneMatrix operator+(const LaneMatrix& a, const LaneMatrix& b) {
  return {a.diagonal + b.diagonal, a.off + b.off};
}
inline LaneMatrix operator*(double k, const LaneMatrix& a) {
  return {k * a.diagonal, k * a.off};
}
inline LaneMatrix identity_times(Lanes k) {
  return {{k, k, k}, {}};
}

/// k a aᵀ
inline LaneMatrix outer(Lanes k, const LaneVector& a) {
  const LaneVector b = k * a;
  return {{a.x * b.x, a.y * b.y, a.z * b.z}, {a.y * b.z, a.z * b.x, a.x * b.y}};
}

/// a bᵀ + b aᵀ
inline LaneMatrix symmetric_product(const LaneVector& a, const LaneVector& b) {
  return {2.0 * LaneVector{a.x * b.x, a.y * b.y, a.z * b.z},
          {a.y * b.z + a.z * b.y, a.z * b.x + a.x * b.z, a.x * b.y + a.y * b.x}};
}

/// A symmetric tensor of order three in each lane, laid out as `Cubic` is.
struct LaneTensor {
  LaneVector pure;
  LaneVector forward;
  LaneVector backward;
  Lanes mixed{};
};

inline LaneTensor operator+(const LaneTensor& a, const LaneTensor& b) {
  return {a.pure + b.pure, a.forward + b.forward, a.backward + b.backward, a.mixed + b.mixed};
}
inline LaneTensor operator*(double k, const LaneTensor& a) {
  return {k * a.pure, k * a.forward, k * a.backward, k * a.mixed};
}

/// m_ij v_k + m_jk v_i + m_ki v_j
inline LaneTensor symmetric_product(const LaneMatrix& m, const LaneVector& v) {
  const LaneVector& d = m.diagonal;
  const LaneVector twice = 2.0 * v;
  return {
      3.0 * LaneVector{d.x * v.x, d.y * v.y, d.z * v.z},
      {d.x * v.y + m.off.z * twice.x, d.y * v.z + m.off.x * twice.y, d.z * v.x + m.off.y * twice.z},
      {d.x * v.z + m.off.y * twice.x, d.y * v.x + m.off.z * twice.y, d.z * v.y + m.off.x * twice.z},
      dot(m.off, v)};
}

/// The same, where m is the identity.
inline LaneTensor identity_product(const LaneVector& v) {
  return {3.0 * v, {v.y, v.z, v.x}, {v.z, v.x, v.y}, Lanes{}};
}

}  // namespace sinew::detail::SINEW_LANES
