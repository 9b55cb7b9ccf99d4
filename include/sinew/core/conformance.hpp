#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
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

}  // namespace sinew
