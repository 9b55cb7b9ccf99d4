#pragma once

#include <string_view>
#include <variant>

#include "sinew/kernel/cauchy.hpp"
#include "sinew/kernel/gaussian.hpp"
#include "sinew/kernel/polynomial.hpp"

namespace sinew {

/// One of the built-in kernels, chosen at run time. A field made with it is as fast as any: the
/// choice is resolved once, when the field is made.
struct BuiltInKernel {
  std::variant<Cauchy, Gaussian, Compact, SoftObject, Metaball> choice;

  [[nodiscard]] Profile profile(double q) const;

  [[nodiscard]] double third_bound(double r) const;
};

namespace detail {

/// Calls `use` with the kernel itself, or with the one that a BuiltInKernel holds.
template <Kernel K, std::move_constructible Use>
auto with_chosen(const K& kernel, const Use& use) {
  return use(kernel);
}

template <std::move_constructible Use>
auto with_chosen(const BuiltInKernel& kernel, const Use& use) {
  return std::visit(use, kernel.choice);
}

}  // namespace detail

/// The kernel that a model file names. Throws InputError if there is none.
BuiltInKernel named_kernel(std::string_view name);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/kernel/detail/named_kernel.ipp"
#endif
