#pragma once

#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/stretch/round_group.hpp"

namespace sinew::detail {

/// `growth` is the image's measure over the primitive's.
inline void push_image(RoundGroup& group, const Skeleton::Element& image, Sizing sizing,
                       double growth) {
  sizing.gain /= growth;
  sizing.weight /= growth;
  group.all.push_back(group.skeleton.add(image));
  group.sizings.push_back(sizing);
}

inline ArcFrame image_of(const StretchMap& map, const ArcFrame& arc) {
  return {map.round(arc.middle), map.round(arc.tangent), map.round(arc.inward), arc.curvature,
          arc.extent};
}

/// Whether the map has scaled the arc's plane alike in all directions, to rounding.
inline bool is_circular(const StretchMap& map, const ArcFrame& image) {
  const Vector3& along = image.tangent;
  const Vector3& across = image.inward;
  const double slack = 32 * epsilon * along.norm() / map.factors.lower;
  return std::abs(along.dot(across)) <= slack &&
         std::abs(along.squaredNorm() - across.squaredNorm()) <= slack;
}

SINEW_INLINE void RoundGroup::add_image(const std::vector<Simplex>& simplices,
                                        const Sizing& sizing) {
  for (const Simplex& simplex : simplices) {
    Simplex image = simplex;
    for (std::size_t k = 0; k < 4; ++k) {
      image[k] = map.round(simplex[k]);
    }
    Skeleton::Element element{Point{image[0]}, {}};
    if (image.size() == 2) {
      element.shape = Segment{image[0], image[1]};
    } else if (image.size() == 3) {
      element.shape = Triangle{image[0], image[1], image[2]};
    } else if (image.size() == 4) {
      element.shape = Tetrahedron{image[0], image[1], image[2], image[3]};
    }
    if (simplex.measure() > 0) {
      push_image(*this, element, sizing, image.measure() / simplex.measure());
    }
  }
}

SINEW_INLINE void RoundGroup::add_image(const Arc& arc, const Sizing& sizing) {
  const ArcFrame frame = image_of(map, arc.frame());
  if (!is_circular(map, frame)) {
    ellipses.add_curve({frame, sizing});
    return;
  }
  push_image(*this, {Arc{map.round(arc.a), map.round(arc.through), map.round(arc.b)}, {}}, sizing,
             frame.tangent.norm());
}

SINEW_INLINE void RoundGroup::add_image(const Circle& circle, const Sizing& sizing) {
  const ArcFrame frame = image_of(map, circle.frame());
  if (!is_circular(map, frame)) {
    ellipses.add_curve({frame, sizing});
    return;
  }
  const Vector3& along = frame.tangent;
  const Circle image{map.round(circle.centre), along.cross(frame.inward),
                     along.norm() * circle.radius};
  push_image(*this, {image, {}}, sizing, along.norm());
}

SINEW_INLINE void RoundGroup::add_image(const Plane& plane, const Sizing& sizing) {
  if (plane.box) {
    add_image(plane.simplices(0), sizing);
    return;
  }
  const Vector3 normal = plane.normal.stableNormalized();
  const Vector3 along = normal.unitOrthogonal();
  const Vector3 area = map.round(along).cross(map.round(Vector3(normal.cross(along))));
  push_image(*this, {Plane{map.round(plane.point), area}, {}}, sizing, area.norm());
}

SINEW_INLINE void RoundGroup::add_image(const WeightedSegment& segment, const Sizing& sizing) {
  const WeightedSegment image{map.round(segment.a), map.round(segment.b), segment.weights};
  push_image(*this, {image, {}}, sizing, image.length() / segment.length());
}

}  // namespace sinew::detail
