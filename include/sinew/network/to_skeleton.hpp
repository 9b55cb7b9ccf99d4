#pragma once

#include <concepts>
#include <variant>

#include "sinew/field/detail/radial/radial_kernel.hpp"
#include "sinew/kernel/named_kernel.hpp"
#include "sinew/skeleton/network.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew {

namespace detail {

Skeleton to_skeleton(const Network& network, const KernelTable& kernel, double blend);

}  // namespace detail

/// The primitives that have a network's field under a kernel: its links, then its faces, then its
/// balls. In a skeleton, primitives that cross are joined. Throws InputError if one cannot be used.
template <Kernel K = Compact>
Skeleton to_skeleton(const Network& network, const K& kernel = {}, double blend = default_blend) {
  return detail::with_chosen(kernel, [&](const Kernel auto& chosen) {
    return detail::to_skeleton(network, detail::tabulated(chosen), blend);
  });
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/network/detail/to_skeleton.ipp"
#endif
