#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include "sinew/mesh/detail/angles/improver.hpp"

namespace sinew::detail {

/// In a plane, triangles that all face one way and fill a simple polygon cannot overlap.
inline Ground ground_of(const CutPlane& plane) {
  return {[plane](const SurfacePoint& point) {
            return SurfacePoint{plane.foot(point.position), plane.normal, infinity};
          },
          [plane](const SurfacePoint& a, const SurfacePoint& b, const SurfacePoint& c) {
            const TriangleForm form(a.position, b.position, c.position);
            return form.squared_sine > 1e-8 && form.outward.dot(plane.normal) > 0 ? 0 : infinity;
          }};
}

/// Closes a rim that runs anticlockwise about its plane's origin, and keeps the rim's edges. The
/// triangles are a fan unless a `shape` is given. Returns the area.
inline double add_cap(Surface& surface, std::span<const Index> rim, const CutPlane& plane,
                      const MeshOptions* shape) {
  const auto sides = static_cast<Index>(rim.size());
  Draft draft{
      .points = {{plane.origin - plane.normal}}, .faces = {}, .poles = 1, .fixed = sides + 1};
  double area = 0;
  for (Index k = 0; k < sides; ++k) {
    const Index next = (k + 1) % sides;
    const Vector3& corner = surface.vertices[rim[k]];
    draft.points.push_back({corner, plane.normal});
    draft.faces.push_back({0, next + 1, k + 1});
    draft.faces.push_back({sides + 1, k + 1, next + 1});
    area += TriangleForm(plane.origin, corner, surface.vertices[rim[next]]).outward.norm() / 2;
  }
  draft.points.push_back({plane.origin, plane.normal});
  draft.errors.resize(draft.faces.size());
  if (shape != nullptr) {
    ProvenEditor mesh(std::move(draft), ground_of(plane));
    AngleImprover(mesh, *shape).run();
    draft = mesh.take();
  }

  std::vector<Index> numbers{no_index};
  numbers.insert(numbers.end(), rim.begin(), rim.end());
  for (const SurfacePoint& point : std::span(draft.points).subspan(draft.fixed)) {
    numbers.push_back(static_cast<Index>(surface.vertices.size()));
    surface.vertices.push_back(point.position);
    surface.normals.push_back(plane.normal);
  }
  for (const auto& [a, b, c] : draft.faces) {
    if (std::min({a, b, c}) > 0) {
      surface.triangles.push_back({numbers[a], numbers[b], numbers[c]});
      surface.errors.push_back(0);
    }
  }
  return area;
}

}  // namespace sinew::detail
