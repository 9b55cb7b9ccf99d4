#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>

#include "sinew/field/detail/strut_field.hpp"
#include "sinew/network/detail/graph.hpp"

namespace sinew::detail {

/// A guess at where the hole through a cycle is widest: its centre, or part of the way from there
/// to one of its struts.
inline Vector3 hole_centre(std::span<const Strut> struts, const LinkList& cycle) {
  constexpr std::size_t most_tried = 16;
  const auto clearance = [&](const Vector3& point) {
    double least = infinity;
    for (const std::size_t k : cycle) {
      least = std::min(least, struts[k].distance(point));
    }
    return least;
  };
  Vector3 centre = centre_of(struts, cycle);
  double widest = clearance(centre);
  for (const double share : {0.3, 0.15, 0.07}) {
    const Vector3 from = centre;
    for (std::size_t k = 0; k < cycle.size(); k += 1 + cycle.size() / most_tried) {
      const Vector3 tried = from + share * (struts[cycle[k]].a - from);
      if (const double room = clearance(tried); room > widest) {
        widest = room;
        centre = tried;
      }
    }
  }
  return centre;
}

/// The field of a cycle's own struts at a point.
inline double field_of_cycle(std::span<const Strut> struts, const LinkList& cycle, double blend,
                             const Vector3& point) {
  std::vector<Strut> own;
  own.reserve(cycle.size());
  for (const std::size_t k : cycle) {
    own.push_back(struts[k]);
  }
  return StrutField(own, blend).enclose(Ball{point, 0}).jet.value;
}

}  // namespace sinew::detail
