#pragma once

#include <algorithm>
#include <cmath>

#include "sinew/geometry/detail/nearest.hpp"
#include "sinew/skeleton/chain.hpp"

namespace sinew::detail {

/// A point of a curve, and the unit tangent there.
struct Pose {
  Vector3 point;
  Vector3 tangent;
};

/// The arc from `a` to `b` that has this tangent at `a`, or a segment if it turns by less than a
/// few millionths of a radian. The tangent at `b` is its mirror image in the chord.
inline Link link_leaving(const Vector3& a, const Vector3& tangent, const Vector3& b) {
  const Vector3 chord = (b - a).normalized();
  const double cosine = tangent.dot(chord);
  const Vector3 sideways = tangent - cosine * chord;
  const Vector3 middle = (a + b) / 2 + (b - a).norm() / (2 + 2 * cosine) * sideways;
  if (sideways.norm() < 1e-6 || in_line(a, middle, b)) {
    return Segment{a, b};
  }
  return Arc{a, middle, b};
}

/// Where the two arcs of a biarc meet. The biarc has the control polygon a, a + d ta, b - d tb, b,
/// whose middle leg is 2 d long. That is a quadratic in d; the joint is the middle of that leg.
inline Pose biarc_joint(const Pose& a, const Pose& b) {
  const Vector3 chord = b.point - a.point;
  const double ahead = chord.dot(a.tangent + b.tangent);
  const double turn = (a.tangent - b.tangent).squaredNorm() * chord.squaredNorm();
  const double d = chord.squaredNorm() / (ahead + std::sqrt(ahead * ahead + turn));
  return {(a.point + b.point + d * (a.tangent - b.tangent)) / 2,
          (chord - d * (a.tangent + b.tangent)).normalized()};
}

inline double curvature_of(const Segment& /*segment*/) {
  return 0;
}

inline double curvature_of(const Arc& arc) {
  return arc.frame().curvature;
}

/// The arc length at which a link is nearest to a point.
inline double foot_on(const Segment& segment, const Vector3& point) {
  return segment.length() * nearest_share(segment.a, segment.b, point);
}

inline double foot_on(const Arc& arc, const Vector3& point) {
  const ArcFrame frame = arc.frame();
  const Vector3 offset = frame.curvature * (point - frame.middle);
  const double angle = std::atan2(offset.dot(frame.tangent), 1 - offset.dot(frame.inward));
  return std::clamp(frame.extent / 2 + angle / frame.curvature, 0.0, frame.extent);
}

}  // namespace sinew::detail
