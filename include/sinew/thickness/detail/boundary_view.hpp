#pragma once

#include <functional>

#include "sinew/thickness/boundary.hpp"

namespace sinew::detail {

/// A reference to any boundary, so that the measuring compiles once whatever the boundary's type.
struct BoundaryView {
  template <Boundary B>
  explicit BoundaryView(const B& boundary)
      : nearest([&boundary](const Vector3& point) { return boundary.nearest(point); }),
        sphere_at([&boundary](const BoundaryPoint& point) { return boundary.sphere_at(point); }),
        triangulate([&boundary](double spacing) { return boundary.triangulate(spacing); }),
        bounds([&boundary]() -> Box { return boundary.bounds(); }) {}

  std::function<BoundaryPoint(const Vector3&)> nearest;
  std::function<MaximalSphere(const BoundaryPoint&)> sphere_at;
  std::function<BoundaryMesh(double)> triangulate;
  std::function<Box()> bounds;
};

}  // namespace sinew::detail
