#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <utility>

#include "sinew/mesh/detail/angles/improver.hpp"
#include "sinew/mesh/detail/proposal/level_set.hpp"
#include "sinew/mesh/detail/proposal/tile_test.hpp"

namespace sinew::detail {

/// Takes the mesh out of a surface, whose triangles must all be sound.
inline Draft take_draft(Surface& surface) {
  Draft draft{.points = std::vector<SurfacePoint>(surface.vertices.size()),
              .faces = std::move(surface.triangles),
              .errors = std::move(surface.errors)};
  for (std::size_t k = 0; k < draft.points.size(); ++k) {
    draft.points[k] = {surface.vertices[k], surface.normals[k]};
  }
  static_cast<Mesh&>(surface) = {};
  return draft;
}

inline void put_back(Draft draft, Surface& surface) {
  Surface edited = to_surface(std::move(draft));
  surface.error = edited.error;
  surface.errors = std::move(edited.errors);
  static_cast<Mesh&>(surface) = std::move(static_cast<Mesh&>(edited));
}

}  // namespace sinew::detail

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// The level set must outlive the result, which is for one thread.
inline Ground ground_of(const LevelSet& level) {
  const std::shared_ptr<LevelProbe> probe = level.probes();
  const auto tiles = std::make_shared<TileTest>(*probe);
  return {[probe, tolerance = level.tolerance](SurfacePoint point) {
            SurfacePoint* const pointer = &point;
            Projector(*probe, tolerance).project({&pointer, 1}, Projector::Freedom::in_plane);
            return point;
          },
          [probe, tiles](const SurfacePoint& a, const SurfacePoint& b, const SurfacePoint& c) {
            return tiles->error(a, b, c);
          }};
}

/// For a tolerance that follows no skeleton: a radius is taken as a hundred times it.
inline LevelSet level_set_of(const FieldView& field, double threshold, double tolerance,
                             const MeshOptions& options) {
  constexpr double share = 0.01;
  return level_set_of(AnyField(field), threshold, {share, tolerance},
                      [tolerance, local = options.local_tolerance](const Vector3& point) {
                        return std::min(local ? local(point) : tolerance, tolerance) / share;
                      });
}

/// Gives the triangles, which must all be sound, the options' shape. The test of single cover is
/// left to the caller.
inline void shape_triangles(Surface& surface, const LevelSet& level, const MeshOptions& options) {
  if (options.shape.is_any()) {
    return;
  }
  ProvenEditor mesh(take_draft(surface), ground_of(level));
  if (AngleImprover(mesh, options).run()) {
    put_back(mesh.take(), surface);
  } else {
    surface.status = MeshStatus::too_many_triangles;
  }
}

}  // namespace sinew::detail::SINEW_LANES
