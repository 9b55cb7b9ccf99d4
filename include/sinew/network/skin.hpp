#pragma once

#include "sinew/core/executor.hpp"
#include "sinew/network/detail/field_maker.hpp"
#include "sinew/network/skin_options.hpp"

namespace sinew {

namespace detail {

Skin skin(const Network& network, const KernelTable& kernel, const FieldMaker& make,
          const SkinOptions& options, const ExecutorView& executor);

Skin skin(const Network& network, const FieldView& field, SkinOptions options,
          const ExecutorView& executor);

Network calibrated(const Network& network, const KernelTable& kernel, const FieldMaker& make,
                   double blend);

}  // namespace detail

/// The surface of a network under a kernel, with its topology proven at one threshold and compared
/// with the network's. The mesh's density follows the local radius. Its vertices lie a little off
/// the surface, within the tolerance, so that its triangles err to both sides.
///
/// Under a kernel that states a `support`, links are meshed joint by joint and branch by branch, in
/// time and memory that grow as their number does. That is quickest if the profile is (1 - q)³, of
/// any size and width. Faces, or a kernel without a support, make it all one piece of work, which
/// is several times slower. Throws InputError if the network or an option cannot be used.
template <Kernel K = Compact, Executor E = ThreadExecutor>
Skin skin(const Network& network, const K& kernel = {}, const SkinOptions& options = {},
          const E& executor = {}) {
  return detail::with_chosen(kernel, [&](const Kernel auto& chosen) {
    const auto table = detail::tabulated(chosen);
    return detail::skin(network, table, detail::field_maker(chosen, table, options), options,
                        detail::ExecutorView(executor, options.monitor.stop));
  });
}

/// The same for the solid of any field. The network's radii only guide the density of the mesh and
/// the search for defects, and there is no repair and no cutting of ends.
template <Field F, Executor E = ThreadExecutor>
Skin skin(const Network& network, const F& field, const SkinOptions& options = {},
          const E& executor = {}) {
  return detail::skin(network, detail::FieldView(field), options,
                      detail::ExecutorView(executor, options.monitor.stop));
}

/// The network that `skin` meshes if it repairs nothing: the given one, with the balls and boosts
/// that fit its field to the spheres swept along its links. Throws InputError as that does.
template <Kernel K = Compact>
Network calibrated(const Network& network, const K& kernel = {}, double blend = default_blend) {
  return detail::with_chosen(kernel, [&](const Kernel auto& chosen) {
    const auto table = detail::tabulated(chosen);
    const SkinOptions options{.blend = blend};
    return detail::calibrated(network, table, detail::field_maker(chosen, table, options), blend);
  });
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/network/detail/skin.ipp"
#endif
