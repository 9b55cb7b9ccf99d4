#pragma once

#include <memory>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/radial/radial_kernel.hpp"
#include "sinew/field/detail/radial/shell_kernel.hpp"

namespace sinew::detail {

SINEW_INLINE std::shared_ptr<const ShellKernel> make_shells(KernelTable& kernel) {
  kernel.tabulate();
  return std::make_shared<const ShellKernel>(kernel);
}

}  // namespace sinew::detail
