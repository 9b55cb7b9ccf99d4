#pragma once

#include <Eigen/LU>
#include <algorithm>
#include <cmath>
#include <span>

#include "sinew/spline/brep.hpp"

namespace sinew::detail::brep {

/// How far a point is in front of a surface, and the surface's normal near it.
struct Offset {
  double distance = 0;
  Vector3 normal;
};

/// A spline must be a height over the plane of its frame, with lengths there as its parameters. Its
/// distance is right to first order.
inline Offset offset_from(const BrepSurface& surface, const Vector3& point) {
  const Vector3 way = point - surface.origin;
  const double height = way.dot(surface.axis);
  const Vector3 level = way - height * surface.axis;
  const double beyond = level.norm() - surface.radius;
  const Vector3 outward = level.normalized();
  switch (surface.kind) {
    case SurfaceKind::plane:
      return {height, surface.axis};
    case SurfaceKind::cylinder:
      return {beyond, outward};
    case SurfaceKind::cone:
      return {beyond * std::cos(surface.angle) - height * std::sin(surface.angle),
              std::cos(surface.angle) * outward - std::sin(surface.angle) * surface.axis};
    case SurfaceKind::sphere:
      return {way.norm() - surface.radius, way.normalized()};
    case SurfaceKind::torus:
      return {std::hypot(beyond, height) - surface.tube,
              (beyond * outward + height * surface.axis).normalized()};
    case SurfaceKind::spline:
      break;
  }
  const NurbsSurface::Derivatives at = surface.spline.derivatives(
      way.dot(surface.across), way.dot(surface.axis.cross(surface.across)), 1);
  return {at.normal().dot(point - at.point), at.normal()};
}

/// A point near a given one that is on all of some surfaces. Where they are tangent, it lies
/// between them. It moves no further than `reach`, nor much further than it is from them.
inline Vector3 onto_all(std::span<const BrepSurface* const> surfaces, const Vector3& start,
                        double reach) {
  double furthest = 0;
  for (const BrepSurface* const surface : surfaces) {
    furthest = std::max(furthest, std::abs(offset_from(*surface, start).distance));
  }
  for (const double damping : {1e-3, 3e-2, 1.0}) {
    Vector3 point = start;
    for (int step = 0; step < 6; ++step) {
      Matrix3 matrix = damping * Matrix3::Identity();
      Vector3 force = Vector3::Zero();
      for (const BrepSurface* const surface : surfaces) {
        const Offset offset = offset_from(*surface, point);
        matrix.noalias() += offset.normal * offset.normal.transpose();
        force -= offset.distance * offset.normal;
      }
      point += matrix.inverse() * force;
    }
    if ((point - start).norm() <= std::min(reach, 3 * furthest)) {
      return point;
    }
  }
  return start;
}

}  // namespace sinew::detail::brep
