#pragma once

#include <concepts>
#include <variant>

#include "sinew/field/detail/sizing.hpp"
#include "sinew/kernel/named_kernel.hpp"
#include "sinew/skeleton/network.hpp"

namespace sinew {

namespace detail {

template <Kernel K>
RadialKernel tabulate(const K& kernel) {
  if constexpr (std::same_as<K, BuiltInKernel>) {
    return std::visit([](const Kernel auto& chosen) { return RadialKernel(chosen); },
                      kernel.choice);
  } else {
    return RadialKernel(kernel);
  }
}

/// A Style gives a taper the gain that keeps a long cone to its radius. A network's links are often
/// short and steep, and its radii those of balls at the nodes, so they keep a cylinder's gain.
template <Primitive Shape>
double flat_boost(const RadiusRule& rule, const Shape& shape, const Radii& radii) {
  return radii.tapered() ? rule.flat_boost(dimension_of(shape), taper_slope(shape, radii)) : 1;
}

Skeleton to_skeleton(const Network& network, const RadiusRule& rule, double blend);

}  // namespace detail

/// The primitives that have a network's field under a kernel: its links, then its faces, then its
/// balls. In a skeleton, primitives that cross are joined. Throws InputError if one cannot be used.
template <Kernel K = Compact>
Skeleton to_skeleton(const Network& network, const K& kernel = {}, double blend = default_blend) {
  detail::validate(Style{.radius = 1, .blend = blend}, 1);
  const detail::RadialKernel table = detail::tabulate(kernel);
  return detail::to_skeleton(network, detail::RadiusRule(table, blend), blend);
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/network/detail/to_skeleton.ipp"
#endif
