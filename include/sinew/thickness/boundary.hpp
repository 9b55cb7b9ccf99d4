#pragma once

#include <concepts>
#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "sinew/mesh/mesh.hpp"

namespace sinew {

/// A point on the boundary of a solid.
struct BoundaryPoint {
  Vector3 position = Vector3::Zero();
  Vector3 normal = Vector3::Zero();  ///< Outward, of unit length.
  std::size_t face = 0;              ///< A triangle of a mesh, or a face of a NURBS solid.
};

/// The largest ball in a solid that touches its boundary at a given point. Its figure is a radius:
/// the wall there is twice as thick.
struct MaximalSphere {
  Vector3 centre = Vector3::Zero();
  double radius = 0;  ///< 0 on a sharp convex edge; infinite if nothing lies opposite.
  BoundaryPoint first{};
  BoundaryPoint second{};  ///< The other contact. It is the first where curvature sets the limit.
};

/// A triangulation of a boundary, and for each of its vertices the point at which to measure.
struct BoundaryMesh {
  Mesh mesh;
  std::vector<BoundaryPoint> points;
};

/// Triangles that stand for the boundary of one solid. They need not share their vertices.
struct BoundaryFacets {
  Mesh mesh;
  std::vector<std::size_t> faces{};  ///< For each triangle, unless the faces are the triangles.
  std::vector<double> errors{};      ///< How far each lies from the true boundary, if at all.
  double tolerance = 0;              ///< A gap or an overlap this small between faces is none.

  /// With `errors`: the nearest point of the true boundary, on a given face or on any.
  std::function<BoundaryPoint(const Vector3&, std::optional<std::size_t>)> project{};
};

/// The boundary of a solid. All members are called from several threads at once.
///
/// - `nearest(point)`: its nearest point.
/// - `sphere_at(boundary_point)`: of the spheres that are tangent there, on the inside, and pass
///   through a second point of the boundary, the smallest.
/// - `triangulate(spacing)`: with edges of at most about that length.
/// - `bounds()`: a box around it.
template <class B>
concept Boundary = requires(const B& boundary, const Vector3& point, const BoundaryPoint& contact,
                            double spacing) {
  { boundary.nearest(point) } -> std::same_as<BoundaryPoint>;
  { boundary.sphere_at(contact) } -> std::same_as<MaximalSphere>;
  { boundary.triangulate(spacing) } -> std::same_as<BoundaryMesh>;
  { boundary.bounds() } -> std::convertible_to<Box>;
};

}  // namespace sinew
