#pragma once

#include <functional>

#include "sinew/field/any_field.hpp"
#include "sinew/field/convolution_field.hpp"
#include "sinew/network/skin_options.hpp"
#include "sinew/network/to_skeleton.hpp"

namespace sinew::detail {

/// The error that a sum over a tree may have, as a share of the threshold.
inline constexpr double field_share = 1e-8;

using FieldMaker = std::function<AnyField(const Network&)>;

/// The arguments must outlive the result. `table` is the kernel's, tabulated.
template <Kernel K>
FieldMaker field_maker(const K& kernel, const KernelTable& table, const SkinOptions& options) {
  return [&](const Network& network) {
    const TreeSum sum{field_share * options.threshold};
    return AnyField(make_field(to_skeleton(network, table, options.blend), kernel, sum));
  };
}

}  // namespace sinew::detail
