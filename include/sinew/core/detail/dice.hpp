#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>

#include "sinew/core/geometry.hpp"

namespace sinew::detail {

/// Random numbers that, unlike the standard distributions, do not depend on the compiler.
class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  double uniform(double from, double to) {
    return std::lerp(from, to, static_cast<double>(engine_() >> 11U) * 0x1p-53);
  }

  /// Uniform in its logarithm.
  double scale(double from, double to) { return from * std::pow(to / from, uniform(0, 1)); }

  Vector3 in_cube() { return {uniform(-1, 1), uniform(-1, 1), uniform(-1, 1)}; }

  Vector3 direction() {
    const double z = uniform(-1, 1);
    const double angle = uniform(0, 2 * std::numbers::pi);
    const double across = std::sqrt(1 - z * z);
    return {across * std::cos(angle), across * std::sin(angle), z};
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace sinew::detail
