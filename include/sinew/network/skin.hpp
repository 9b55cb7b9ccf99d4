#pragma once

#include <concepts>
#include <functional>
#include <variant>

#include "sinew/field/convolution_field.hpp"
#include "sinew/network/detail/preparation.hpp"
#include "sinew/network/detail/skinner.hpp"
#include "sinew/network/to_skeleton.hpp"

namespace sinew {

namespace detail {

/// The error that a sum over a tree may have, as a share of the threshold.
inline constexpr double field_share = 1e-8;

/// Refuses at once what would be too large even if it were all tubes.
Skin skin(const Network& network, const SkinOptions& options, const WithField& with_field,
          const ExecutorView& executor);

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
  detail::validate(options);
  detail::validate(network);
  bool is_compact = std::same_as<K, Compact>;
  if constexpr (std::same_as<K, BuiltInKernel>) {
    is_compact = std::holds_alternative<Compact>(kernel.choice);
  }
  detail::WithField with_field;
  if (!is_compact || !network.faces.empty()) {
    with_field = [&](const Network& draft,
                     const std::function<void(const detail::FieldView&)>& use) {
      const TreeSum sum{detail::field_share * options.threshold};
      use(detail::FieldView(make_field(to_skeleton(draft, kernel, options.blend), kernel, sum)));
    };
  }
  return detail::skin(detail::with_balls_at_stumps(network, options.blend), options, with_field,
                      detail::ExecutorView(executor, options.monitor.stop));
}

/// The same for the solid of any field. The network's radii only guide the density of the mesh and
/// the search for defects, and there is no repair.
template <Field F, Executor E = ThreadExecutor>
Skin skin(const Network& network, const F& field, SkinOptions options = {},
          const E& executor = {}) {
  detail::validate(options);
  detail::validate(network);
  options.repair = false;
  const detail::FieldView view(field);
  const auto with_field = [&](const Network& /*draft*/,
                              const std::function<void(const detail::FieldView&)>& use) {
    use(view);
  };
  return detail::skin(network, options, with_field,
                      detail::ExecutorView(executor, options.monitor.stop));
}

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/network/detail/skin.ipp"
#endif
