#pragma once

#include "sinew/field/convolution_field.hpp"
#include "sinew/recommend/detail/analysis.hpp"

namespace sinew::detail {

using DefaultField = ConvolutionField<Cauchy, Point, Segment, Triangle, Arc, Circle, Plane,
                                      Tetrahedron, WeightedSegment>;

#ifdef SINEW_COMPILED
extern template Report analysis(const DefaultField&, const DefaultPolicies&, const ThreadExecutor&,
                                const Monitor&, const Revision&);
#endif

}  // namespace sinew::detail
