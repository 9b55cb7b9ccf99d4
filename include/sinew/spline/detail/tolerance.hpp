#pragma once

#include <algorithm>
#include <optional>

#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/triangle_tree.hpp"

namespace sinew::detail {

inline double usual_tolerance(const Box& box) {
  return 1e-3 * box.diagonal().norm();
}

/// How far a result may be from a mesh: as given, else the usual for its box. Throws InputError
/// unless that is positive.
inline double tolerance_for(const Mesh& mesh, std::optional<double> given) {
  const double tolerance = given ? *given : usual_tolerance(bounds_of_triangles(mesh));
  require_positive("the tolerance", tolerance);
  return tolerance;
}

/// That of the furthest point.
inline double distance_from(const Mesh& mesh, const Path& points) {
  const TriangleTree tree(mesh);
  double most = 0;
  for (const Vector3& point : points) {
    most = std::max(most, tree.nearest(point).distance);
  }
  return most;
}

}  // namespace sinew::detail
