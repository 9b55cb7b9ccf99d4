#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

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

  void add(std::string_view subject, std::string_view message);
};

/// A line for each finding, or one that says what passing means.
std::string to_string(const Conformance& conformance);

/// The same options always give the same samples.
struct ConformanceOptions {
  std::size_t samples = 1000;
  std::uint64_t seed = 1;
};

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/core/detail/conformance.ipp"
#endif
