#pragma once

#include <cstddef>
#include <span>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/spread.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail {

/// The volume of the spheres swept along some struts, estimated from evenly spread points in the
/// box of each. A point counts for the first strut that holds it.
inline double swept_volume(std::span<const Strut> struts) {
  constexpr double samples = 40'000;
  const BoxTree tree(struts, [](const Strut& strut) { return strut.bounds(1); });
  double boxes = 0;
  for (const Strut& strut : struts) {
    boxes += strut.bounds(1).volume();
  }
  double volume = 0;
  for (std::size_t k = 0, taken = 0; k < struts.size(); ++k) {
    const Box box = struts[k].bounds(1);
    const auto count = 1 + static_cast<std::size_t>(samples * box.volume() / boxes);
    for (std::size_t n = 0; n < count; ++n) {
      const Vector3 point = box.min() + box.sizes().cwiseProduct(spread_point(taken++));
      bool is_own = struts[k].radii_to(point) <= 1;
      tree.for_each_where(
          [&](const Box& part) { return is_own && part.contains(point); },
          [&](std::size_t other) { is_own = other >= k || struts[other].radii_to(point) > 1; });
      volume += is_own ? box.volume() / static_cast<double>(count) : 0;
    }
  }
  return volume;
}

}  // namespace sinew::detail
