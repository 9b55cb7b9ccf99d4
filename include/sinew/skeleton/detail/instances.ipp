#pragma once

#include <cstddef>
#include <vector>

#include "sinew/skeleton/skeleton.hpp"

namespace sinew {

// Only sinew::compiled includes this file.
template std::size_t BasicSkeleton<Point, Segment, Triangle, Arc, Circle, Plane, Tetrahedron,
                                   WeightedSegment>::append(const std::vector<Link>&,
                                                            const std::vector<Radii>&, Style);
template void detail::validate_element(const decltype(Skeleton::Element::shape)&, const Style&);
template std::vector<Piece> pieces(const Skeleton&, double);

}  // namespace sinew
