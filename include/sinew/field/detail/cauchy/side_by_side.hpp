#pragma once

#include <array>
#include <concepts>
#include <cstddef>
#include <utility>

namespace sinew::detail {

/// The array of `stage(0)` to `stage(count - 1)`.
///
/// A closed form is one chain of dependent steps, too long for a processor to see past it to the
/// next. If each stage is done for several primitives before the next stage, their chains overlap.
/// This is no loop, so that the compiler still drops whatever is never read.
template <std::size_t count, std::invocable<std::size_t> Stage>
auto side_by_side(const Stage& stage) {
  const auto all = [&]<std::size_t... k>(std::index_sequence<k...> /*positions*/) {
    return std::array{stage(k)...};
  };
  return all(std::make_index_sequence<count>{});
}

}  // namespace sinew::detail
