#pragma once

#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "sinew/core/detail/lanes.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

inline constexpr std::size_t float_count = lane_count == 2 ? 4 : 8;

/// As `Lanes`, in single precision. They hold offsets in a small frame, never world coordinates.
using Floats = float __attribute__((vector_size(float_count * sizeof(float))));
using FloatMask = decltype(Floats{} < Floats{});

inline Floats floats(float value) {
  return value - Floats{};
}
inline Floats floats(double value) {
  return floats(static_cast<float>(value));
}

/// 0, 1, 2, …
inline FloatMask lane_numbers() {
  FloatMask numbers{};
  for (std::size_t lane = 0; lane < float_count; ++lane) {
    numbers[lane] = static_cast<std::int32_t>(lane);
  }
  return numbers;
}
inline Floats floats(FloatMask numbers) {
  return __builtin_convertvector(numbers, Floats);
}

/// Where either is not a number, these give the second.
inline Floats float_min(Floats a, Floats b) {
#ifdef __AVX__
  return _mm256_min_ps(a, b);
#else
  return a < b ? a : b;
#endif
}
inline Floats float_max(Floats a, Floats b) {
#ifdef __AVX__
  return _mm256_max_ps(a, b);
#else
  return a > b ? a : b;
#endif
}
inline Floats float_abs(Floats a) {
  return std::bit_cast<Floats>(std::bit_cast<FloatMask>(a) & 0x7FFFFFFF);
}
inline Floats positive_part(Floats a) {
  return float_max(a, Floats{});
}
inline Floats unit_clamp(Floats a) {
  return float_min(positive_part(a), floats(1.F));
}

inline Floats float_sqrt(Floats a) {
#ifdef __AVX__
  return _mm256_sqrt_ps(a);
#elif defined(__SSE2__)
  return _mm_sqrt_ps(a);
#elif defined(__aarch64__)
  return vsqrtq_f32(a);
#else
  return Floats{std::sqrt(a[0]), std::sqrt(a[1]), std::sqrt(a[2]), std::sqrt(a[3])};
#endif
}

/// Of a positive number, to a few percent: a third of its exponent.
inline Floats rough_cube_root(Floats a) {
  const Floats third = floats(std::bit_cast<FloatMask>(a)) * (1.F / 3);
  return std::bit_cast<Floats>(__builtin_convertvector(third, FloatMask) + 709'921'077);
}

/// Bit k is set if lane k is.
inline unsigned bits_of(FloatMask mask) {
#ifdef __AVX__
  return static_cast<unsigned>(_mm256_movemask_ps(std::bit_cast<Floats>(mask)));
#elif defined(__SSE2__)
  return static_cast<unsigned>(_mm_movemask_ps(std::bit_cast<Floats>(mask)));
#else
  unsigned bits = 0;
  for (std::size_t lane = 0; lane < float_count; ++lane) {
    bits |= (mask[lane] != 0 ? 1U : 0U) << lane;
  }
  return bits;
#endif
}
inline constexpr unsigned all_lanes = (1U << float_count) - 1;

struct FloatVector {
  Floats x{};
  Floats y{};
  Floats z{};

  [[nodiscard]] Vector3 at(std::size_t lane) const { return {x[lane], y[lane], z[lane]}; }

  void set(std::size_t lane, const Vector3& vector) {
    x[lane] = static_cast<float>(vector.x());
    y[lane] = static_cast<float>(vector.y());
    z[lane] = static_cast<float>(vector.z());
  }
};

inline FloatVector floats(const Vector3& v) {
  return {floats(v.x()), floats(v.y()), floats(v.z())};
}
inline FloatVector operator+(const FloatVector& a, const FloatVector& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline FloatVector operator-(const FloatVector& a, const FloatVector& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline FloatVector operator*(Floats k, const FloatVector& a) {
  return {k * a.x, k * a.y, k * a.z};
}
inline Floats dot(const FloatVector& a, const FloatVector& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
inline Floats norm(const FloatVector& a) {
  return float_sqrt(dot(a, a));
}

/// A symmetric matrix in each lane.
struct FloatMatrix {
  FloatVector diagonal;  ///< xx, yy, zz
  FloatVector off;       ///< yz, zx, xy

  /// Adds a bᵀ, of which only the sum with its like need be symmetric.
  void add_product(const FloatVector& a, const FloatVector& b) {
    diagonal = {diagonal.x + a.x * b.x, diagonal.y + a.y * b.y, diagonal.z + a.z * b.z};
    off = {off.x + a.y * b.z, off.y + a.z * b.x, off.z + a.x * b.y};
  }

  /// Frobenius's, which is at least the operator norm.
  [[nodiscard]] Floats norm() const {
    return float_sqrt(dot(diagonal, diagonal) + 2 * dot(off, off));
  }
};

inline FloatVector operator*(const FloatMatrix& m, const FloatVector& v) {
  return {m.diagonal.x * v.x + m.off.z * v.y + m.off.y * v.z,
          m.off.z * v.x + m.diagonal.y * v.y + m.off.x * v.z,
          m.off.y * v.x + m.off.x * v.y + m.diagonal.z * v.z};
}

}  // namespace sinew::detail::SINEW_LANES
