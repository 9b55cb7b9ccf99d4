#pragma once

#include <string>
#include <string_view>
#include <variant>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/kernel/named_kernel.hpp"

namespace sinew {

SINEW_INLINE BuiltInKernel named_kernel(std::string_view name) {
  if (name == "cauchy") {
    return {Cauchy{}};
  }
  if (name == "gaussian") {
    return {Gaussian{}};
  }
  if (name == "compact") {
    return {Compact{}};
  }
  if (name == "soft") {
    return {SoftObject{}};
  }
  if (name == "metaball") {
    return {Metaball{}};
  }
  throw InputError("there is no kernel '" + std::string(name) +
                   "'; expected cauchy, gaussian, compact, soft or metaball");
}

SINEW_INLINE Profile BuiltInKernel::profile(double q) const {
  return std::visit([q](const Kernel auto& kernel) { return kernel.profile(q); }, choice);
}

SINEW_INLINE double BuiltInKernel::third_bound(double r) const {
  return std::visit([r](const Kernel auto& kernel) { return kernel.third_bound(r); }, choice);
}

}  // namespace sinew
