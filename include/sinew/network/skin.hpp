#pragma once

#include <concepts>
#include <functional>

#include "sinew/core/executor.hpp"
#include "sinew/network/detail/with_field.hpp"
#include "sinew/network/skin_options.hpp"

namespace sinew {

namespace detail {

/// Without `with_field`, the field is the compact kernel's. `has_kernel` is false for a field that
/// does not follow changes to the network.
Skin skin(const Network& network, const SkinOptions& options, const WithField& with_field,
          bool has_kernel, const ExecutorView& executor);

}  // namespace detail

/// The surface of a network under a kernel, with its topology proven at one threshold and compared
/// with the network's. The mesh's density follows the local radius.
///
/// Links under the compact kernel are meshed joint by joint and branch by branch, in time and
/// memory that grow as their number does. Faces, or any other kernel, make it all one piece of
/// work, which is several times slower. Throws InputError if the network or an option cannot be
/// used.
template <Kernel K = Compact, Executor E = ThreadExecutor>
Skin skin(const Network& network, const K& kernel = {}, const SkinOptions& options = {},
          const E& executor = {}) {
  const bool has_tubes =
      network.faces.empty() && detail::with_chosen(kernel, []<Kernel Chosen>(const Chosen&) {
        return std::same_as<Chosen, Compact>;
      });
  return detail::skin(network, options,
                      has_tubes ? nullptr : detail::with_field_of(kernel, options), true,
                      detail::ExecutorView(executor, options.monitor.stop));
}

/// The same for the solid of any field. The network's radii only guide the density of the mesh and
/// the search for defects, and there is no repair.
template <Field F, Executor E = ThreadExecutor>
Skin skin(const Network& network, const F& field, SkinOptions options = {},
          const E& executor = {}) {
  options.repair = false;
  const detail::FieldView view(field);
  const auto with_field = [&](const Network& /*draft*/,
                              const std::function<void(const detail::FieldView&)>& use) {
    use(view);
  };
  return detail::skin(network, options, with_field, false,
                      detail::ExecutorView(executor, options.monitor.stop));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/network/detail/skin.ipp"
#endif
