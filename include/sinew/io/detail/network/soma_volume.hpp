#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/core/detail/text.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/spread.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/skeleton/detail/strut.hpp"

namespace sinew::detail::swc {

/// The volume of the spheres swept along some struts, from evenly spread points in their box.
inline double swept_volume(const std::vector<Strut>& struts) {
  constexpr std::size_t samples = 30'000;
  const BoxTree tree(struts, [](const Strut& strut) { return strut.bounds(1); });
  const Box box = tree.bounds();
  double inside = 0;
  for (std::size_t k = 0; k < samples; ++k) {
    const Vector3 point = box.min() + box.sizes().cwiseProduct(spread_point(k));
    bool is_inside = false;
    tree.for_each_where([&](const Box& part) { return !is_inside && part.contains(point); },
                        [&](std::size_t n) { is_inside = struts[n].radii_to(point) <= 1; });
    inside += is_inside ? 1 : 0;
  }
  return box.volume() * inside / samples;
}

/// Simulators take the links of a soma as truncated cones, which for a stack of discs is much less.
inline void warn_of_soma_volume(const std::vector<Strut>& links, Warnings& warnings) {
  double cones = 0;
  for (const Strut& link : links) {
    cones += link.is_ball() ? 0 : link.volume();
  }
  const double swept = cones > 0 ? swept_volume(links) : 0;
  if (std::abs(swept - cones) > 0.1 * cones) {
    warnings.push_back(
        "the soma is a stack of discs: as the spheres swept along it, which are "
        "skinned, its volume is about " +
        to_text(swept, 3) + "; as cones, by the usual convention, it is " + to_text(cones, 3));
  }
}

}  // namespace sinew::detail::swc
