#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew {

/// A promise that a kernel or a field was seen to break.
struct Finding {
  std::string subject;  ///< The member at fault, such as "third_bound" or "gradient".
  std::string message;  ///< What is wrong, where, and what was expected.
};

/// What `check_kernel` and `check_field` return. They only sample, so passing is no proof.
struct Conformance {
  std::vector<Finding> findings;  ///< The first for each subject.

  [[nodiscard]] bool passed() const { return findings.empty(); }

  [[nodiscard]] bool faults(std::string_view subject) const {
    return std::ranges::find(findings, subject, &Finding::subject) != findings.end();
  }

  void add(std::string_view subject, std::string_view message) {
    if (!faults(subject)) {
      findings.push_back({std::string(subject), std::string(message)});
    }
  }
};

/// A line for each finding, or one that says what passing means.
inline std::string to_string(const Conformance& conformance) {
  if (conformance.passed()) {
    return "no fault was found; the check only samples, so this is no proof\n";
  }
  std::string text;
  for (const Finding& finding : conformance.findings) {
    text += finding.subject + ": " + finding.message + '\n';
  }
  return text;
}

/// The same options always give the same samples.
struct ConformanceOptions {
  std::size_t samples = 1000;
  std::uint64_t seed = 1;
};

namespace detail {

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

}  // namespace detail
}  // namespace sinew
