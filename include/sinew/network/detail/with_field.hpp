#pragma once

#include <functional>

#include "sinew/field/convolution_field.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/network/to_skeleton.hpp"

namespace sinew::detail {

/// The error that a sum over a tree may have, as a share of the threshold.
inline constexpr double field_share = 1e-8;

/// Calls its second argument with the field of its first.
using WithField = std::function<void(const Network&, const std::function<void(const FieldView&)>&)>;

/// The arguments must outlive the result.
template <Kernel K>
WithField with_field_of(const K& kernel, const SkinOptions& options) {
  return [&](const Network& network, const std::function<void(const FieldView&)>& use) {
    const TreeSum sum{field_share * options.threshold};
    use(FieldView(make_field(to_skeleton(network, kernel, options.blend), kernel, sum)));
  };
}

}  // namespace sinew::detail
