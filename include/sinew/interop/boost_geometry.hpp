#pragma once

// Lets any Cartesian point of Boost.Geometry, and so any linestring, ring or multi-point, stand in
// a Table. A point of the plane has z = 0.

#include <boost/geometry/core/access.hpp>
#include <boost/geometry/core/coordinate_dimension.hpp>
#include <boost/geometry/core/cs.hpp>
#include <boost/geometry/core/tag.hpp>
#include <boost/geometry/core/tags.hpp>
#include <concepts>

#include "sinew/interop/tables.hpp"

namespace sinew {

template <std::destructible P>
  requires std::same_as<typename boost::geometry::traits::tag<P>::type, boost::geometry::point_tag>
struct PointAccess<P> {
  static_assert(
      std::same_as<typename boost::geometry::cs_tag<P>::type, boost::geometry::cartesian_tag>,
      "Sinew needs Cartesian points: project geographic ones first");

  static Vector3 position(const P& point) {
    Vector3 position(static_cast<double>(boost::geometry::get<0>(point)),
                     static_cast<double>(boost::geometry::get<1>(point)), 0);
    if constexpr (boost::geometry::dimension<P>::value > 2) {
      position.z() = static_cast<double>(boost::geometry::get<2>(point));
    }
    return position;
  }
};

}  // namespace sinew
