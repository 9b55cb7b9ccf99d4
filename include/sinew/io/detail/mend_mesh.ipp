#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/error.hpp"
#include "sinew/core/executor.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/mending/cracks.hpp"
#include "sinew/geometry/detail/mending/degenerate.hpp"
#include "sinew/geometry/detail/mending/holes.hpp"
#include "sinew/geometry/detail/mending/orientation.hpp"
#include "sinew/geometry/detail/mending/touching.hpp"
#include "sinew/geometry/detail/self_crossing.hpp"
#include "sinew/geometry/detail/sides.hpp"
#include "sinew/io/detail/network/warnings.hpp"
#include "sinew/io/mend_mesh.hpp"

namespace sinew {

SINEW_INLINE Mesh triangulate_faces(const PolygonMesh& polygons) {
  Mesh mesh{polygons.vertices, {}, {}};
  for (std::size_t k = 0; k < polygons.faces.size(); ++k) {
    const std::vector<std::uint32_t>& face = polygons.faces[k];
    if (face.size() < 3 || std::ranges::max(face) >= mesh.vertices.size()) {
      throw InputError("face " + std::to_string(k) +
                       " is malformed; expected three or more of the " +
                       std::to_string(mesh.vertices.size()) + " vertices");
    }
    detail::mending::add_polygon(mesh, face);
  }
  return mesh;
}

namespace detail::mending {

inline void close_cracks(Mesh& mesh, double widest, Warnings& warnings) {
  std::size_t flat = drop_flat(mesh);
  std::size_t doubled = drop_doubled(mesh);
  std::size_t welded = 0;
  std::size_t junctions = 0;
  for (const double share : {0.0, 1e-3, 1e-2, 1e-1, 1.0}) {
    if (open_sides(mesh).empty()) {
      break;
    }
    welded += weld_rim(mesh, share * widest);
    flat += drop_flat(mesh);
    doubled += drop_doubled(mesh);
  }
  for (const double share : {1e-3, 1e-3, 1e-3, 1.0, 1.0, 1.0}) {  // Once for each side.
    if (open_sides(mesh).empty()) {
      break;
    }
    junctions += split_at_junctions(mesh, share * widest);
  }
  warn_count(warnings, "dropped", flat, "triangle", "with no area");
  warn_count(warnings, "dropped", doubled, "doubled triangle");
  warn_count(warnings, "welded", welded, "corner", "along cracks");
  warn_count(warnings, "closed", junctions, "T-junction");
}

inline void close_holes(SolidMesh& solid, double largest) {
  Mesh& mesh = solid.mesh;
  Warnings& warnings = solid.warnings;
  if (const std::vector<Outline> holes = fill_holes(mesh, largest); !holes.empty()) {
    for (const Outline& hole : holes) {
      if (const Path corners = points_of(mesh, hole); diameter(corners) > largest) {
        solid.opening = mean_point(corners);
      }
    }
    const std::string where = holes.size() == 1 ? "at " : "such as that at ";
    warn_count(warnings, "filled", holes.size(), "hole",
               where + to_text(mesh.vertices[holes[0][0]]));
    orient_alike(mesh);  // Refuses a lid that repeats an edge of the mesh.
  }
}

/// Closes the holes of a mesh without cracks, and turns its triangles outward.
inline void enclose_solid(SolidMesh& solid, double largest_hole) {
  Mesh& mesh = solid.mesh;
  Warnings& warnings = solid.warnings;
  warn_count(warnings, "parted the bodies that share", part_bodies(mesh), "edge");
  const std::vector<Vector3> given = facet_normals(mesh);
  orient_alike(mesh);
  close_holes(solid, largest_hole);
  const std::size_t pinches = split_fans(mesh, [](std::size_t, std::size_t) { return true; });
  warn_count(warnings, "parted the surface at", pinches, "point", "where it touches itself");
  for (const std::size_t triangle : Nest(mesh).inward_triangles()) {
    turn_over(mesh, triangle);
  }
  std::size_t turned = 0;
  for (std::size_t k = 0; k < given.size(); ++k) {
    turned += given[k].dot(facet_of(mesh, k).normal) < 0 ? 1U : 0U;
  }
  warn_count(warnings, "turned over", turned, "triangle", "that faced inward");
}

inline void warn_of_crossings(const Mesh& mesh, Warnings& warnings) {
  const SerialExecutor serial;
  const std::vector<std::size_t> crossing = crossing_triangles(mesh, ExecutorView(serial));
  if (!crossing.empty()) {
    warnings.push_back("the surface passes through itself near " +
                       to_text(facet_of(mesh, crossing[0]).centroid()) + ", in " +
                       count_of(crossing.size(), "triangle") + "; that was not mended");
  }
}

}  // namespace detail::mending

SINEW_INLINE SolidMesh mend_solid(Mesh mesh, const MendOptions& options) {
  namespace mending = detail::mending;
  detail::require_well_formed(mesh);
  mesh.normals.clear();
  if (options.weld && *options.weld != 0) {
    detail::require_positive("the weld tolerance", *options.weld);
  }
  if (options.largest_hole && *options.largest_hole != 0) {
    detail::require_positive("the largest hole", *options.largest_hole);
  }
  const double size = detail::bounds_of_triangles(mesh).diagonal().norm();
  std::vector<std::string> warnings;
  mending::close_cracks(mesh, options.weld.value_or(1e-5 * size), warnings);
  if (mesh.triangles.empty()) {
    throw InputError("the mesh has no triangle with an area; expected the surface of a solid");
  }
  SolidMesh solid{std::move(mesh), std::move(warnings)};
  mending::enclose_solid(solid, options.largest_hole.value_or(0.05 * size));
  detail::drop_unused_vertices(solid.mesh);
  mending::warn_of_crossings(solid.mesh, solid.warnings);
  return solid;
}

}  // namespace sinew
