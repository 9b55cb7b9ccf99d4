#pragma once

#include <string>
#include <string_view>

#include "sinew/core/conformance.hpp"
#include "sinew/core/detail/config.hpp"
#include "sinew/core/geometry.hpp"

namespace sinew {

SINEW_INLINE void Conformance::add(std::string_view subject, std::string_view message) {
  if (!faults(subject)) {
    findings.push_back({std::string(subject), std::string(message)});
  }
}

SINEW_INLINE std::string to_string(const Conformance& conformance) {
  if (conformance.passed()) {
    return "no fault was found; the check only samples, so this is no proof\n";
  }
  std::string text;
  for (const Finding& finding : conformance.findings) {
    text += finding.subject + ": " + finding.message + '\n';
  }
  return text;
}

}  // namespace sinew
