#pragma once

#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/network/skin.hpp"

namespace sinew {

namespace detail {

template <class K>
concept HasGaussianProfile = requires { requires& K::profile == &Gaussian::profile; };

Skin skin_molecule(const Network& atoms, const FieldMaker& make, bool is_gaussian,
                   const SkinOptions& options, const ExecutorView& executor);

}  // namespace detail

/// With it an atom's field is exp(2.3 (1 - r² / R²)), which is usual for Gaussian surfaces.
inline constexpr double molecule_blend = 0.1;

/// The surface of a network's balls, taken as atoms. It is not compared with anything: it has no
/// defects, and its Betti numbers are the molecule's own, with its cavities as voids. It has no
/// ends.
template <Kernel K = Gaussian, Executor E = ThreadExecutor>
Skin skin_molecule(const Network& atoms, const K& kernel = {},
                   const SkinOptions& options = {.blend = molecule_blend}, const E& executor = {}) {
  return detail::with_chosen(kernel, [&]<Kernel Chosen>(const Chosen& chosen) {
    const auto table = detail::tabulated(chosen);
    return detail::skin_molecule(atoms, detail::field_maker(chosen, table, options),
                                 detail::HasGaussianProfile<Chosen>, options,
                                 detail::ExecutorView(executor, options.monitor.stop));
  });
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/network/detail/molecule.ipp"
#endif
