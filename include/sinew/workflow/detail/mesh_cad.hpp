#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <vector>

#include "sinew/geometry/detail/mending/holes.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/io/mend_mesh.hpp"
#include "sinew/workflow/results.hpp"

namespace sinew::detail::workflow {

/// Joins the meshes of a solid's faces. A mesher may lose a few triangles of a face: such a gap is
/// closed if it is about flat. Returns the place of each.
inline Path join_faces(Mesh& mesh, double deflection) {
  const Indices names =
      weld_points(mesh.vertices, 1e-9 * bounds_of_triangles(mesh).diagonal().norm());
  for (Face& corners : mesh.triangles) {
    std::ranges::for_each(corners, [&](Index& own) { own = static_cast<Index>(names[own]); });
  }
  std::erase_if(mesh.triangles,
                [](const Face& t) { return t[0] == t[1] || t[1] == t[2] || t[2] == t[0]; });
  drop_unused_vertices(mesh);
  Path gaps;
  for (const mending::Outline& hole : mending::holes_of(mesh)) {
    const Path corners = mending::points_of(mesh, hole);
    gaps.push_back(mean_point(corners));
    if (mending::warp_of(corners) > 4 * deflection) {
      throw InputError("its mesh has a gap at " + to_text(gaps.back()) +
                       "; expected a closed surface, which another --tolerance may give");
    }
    mending::add_polygon(mesh, hole);
  }
  return gaps;
}

/// The solids of a CAD model as one mesh, each with shells of its own.
inline SolidMesh mesh_of_cad(const Input& input, double deflection) {
  SolidMesh all;
  for (std::size_t k = 0; k < input.cad.solids.size(); ++k) {
    const std::string name = "solid " + std::to_string(input.options.solid.value_or(k));
    try {
      if (!input.cad.solids[k].tessellate) {
        throw InputError("its reader cannot mesh it; expected that of sinew/interop/occt.hpp");
      }
      Mesh mesh = input.cad.solids[k].tessellate(deflection);
      if (const Path gaps = join_faces(mesh, deflection); !gaps.empty()) {
        all.warnings.push_back("closed what the mesh of " + name + " left open, as at " +
                               to_text(gaps[0]));
      }
      append(all.mesh, mesh);
    } catch (const InputError& error) {
      throw InputError(input.name + ": " + name + ": " + error.what());
    }
  }
  return all;
}

}  // namespace sinew::detail::workflow
