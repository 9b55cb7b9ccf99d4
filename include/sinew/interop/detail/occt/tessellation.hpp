#pragma once

#include <BRepBuilderAPI_Copy.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <Poly_Triangulation.hxx>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>

#include "sinew/geometry/mesh.hpp"
#include "sinew/interop/detail/occt/solid.hpp"

namespace sinew::detail::occt {

/// Each face has vertices of its own, but neighbours have them in the same places.
inline Mesh tessellate(const TopoDS_Shape& solid, double deflection) {
  constexpr double largest_turn = 0.3;  // In radians, from one triangle to the next.
  const TopoDS_Shape copy = BRepBuilderAPI_Copy(solid).Shape();  // The mesher writes to it.
  const BRepMesh_IncrementalMesh mesher(copy, deflection, false, largest_turn);
  const TopAbs_Orientation inward = inward_orientation(copy);
  Mesh mesh;
  std::size_t number = 0;
  for (TopExp_Explorer face(copy, TopAbs_FACE); face.More(); face.Next()) {
    if (!is_bounding(face.Current())) {
      continue;
    }
    TopLoc_Location placement;
    const handle<Poly_Triangulation> own =
        BRep_Tool::Triangulation(TopoDS::Face(face.Current()), placement);
    if (own.IsNull()) {
      throw InputError("Open CASCADE cannot mesh face " + std::to_string(number));
    }
    ++number;
    const auto index = [first = mesh.vertices.size()](int node) {
      return static_cast<std::uint32_t>(first + static_cast<std::size_t>(node) - 1);
    };
    for (int k = 1; k <= own->NbNodes(); ++k) {
      mesh.vertices.push_back(to_vector(own->Node(k).Transformed(placement.Transformation())));
    }
    const int second = face.Current().Orientation() == inward ? 3 : 2;
    for (int k = 1; k <= own->NbTriangles(); ++k) {
      const Poly_Triangle& corners = own->Triangle(k);
      mesh.triangles.push_back(
          {index(corners(1)), index(corners(second)), index(corners(5 - second))});
    }
  }
  return mesh;
}

}  // namespace sinew::detail::occt
