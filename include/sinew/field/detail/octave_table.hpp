#pragma once

#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <map>
#include <mutex>
#include <numbers>

namespace sinew::detail {

/// Stands in for a costly, smooth function of a positive number: one Chebyshev interpolant for each
/// octave, made on first use. It is continuous, and no answer depends on those before it. Any
/// number of threads may use it.
class OctaveTable {
 public:
  /// `function` must be the same at every call.
  template <std::invocable<double> Function>
  [[nodiscard]] double at(double x, const Function& function) const {
    int octave = 0;
    const double fraction = std::frexp(x, &octave);
    const std::scoped_lock lock(mutex_);
    if (!octaves_.contains(octave)) {
      Samples samples = nodes();
      for (double& sample : samples) {
        sample = function(std::ldexp(sample, octave));
      }
      octaves_.emplace(octave, samples);
    }
    return interpolate(octaves_.at(octave), fraction);
  }

 private:
  static constexpr std::size_t degree = 10;
  using Samples = std::array<double, degree + 1>;

  /// The Chebyshev points of [1/2, 1], with its ends.
  static const Samples& nodes() {
    static const Samples points = [] {
      Samples result{};
      for (std::size_t k = 0; k <= degree; ++k) {
        result[k] = 0.75 + 0.25 * std::cos(std::numbers::pi * static_cast<double>(k) / degree);
      }
      return result;
    }();
    return points;
  }

  /// The barycentric formula.
  static double interpolate(const Samples& samples, double x) {
    double sum = 0;
    double weights = 0;
    for (std::size_t k = 0; k <= degree; ++k) {
      if (x == nodes()[k]) {
        return samples[k];
      }
      const double sign = k % 2 == 0 ? 1 : -1;
      const double weight = (k % degree == 0 ? sign / 2 : sign) / (x - nodes()[k]);
      sum += weight * samples[k];
      weights += weight;
    }
    return sum / weights;
  }

  mutable std::mutex mutex_;
  mutable std::map<int, Samples> octaves_;
};

}  // namespace sinew::detail
