#pragma once

#include <BRepBndLib.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRep_Builder.hxx>
#include <Bnd_Box.hxx>
#include <NCollection_IndexedMap.hxx>
#include <ShapeFix_Solid.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>
#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "sinew/interop/detail/occt/solid.hpp"

// Finds the closed solids in a shape, and makes more of them from its loose faces.

namespace sinew::detail::occt {

/// The middle of an edge that has a face on one side only.
inline std::optional<Vector3> find_opening(const TopoDS_Shape& shape) {
  NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> edges;
  std::vector<bool> is_odd;
  for (TopExp_Explorer edge(shape, TopAbs_EDGE); edge.More(); edge.Next()) {
    if (is_bounding(edge.Current()) && !BRep_Tool::Degenerated(TopoDS::Edge(edge.Current()))) {
      const auto index = static_cast<std::size_t>(edges.Add(edge.Current()));
      is_odd.resize(std::max(is_odd.size(), index));
      is_odd[index - 1].flip();
    }
  }
  const auto odd = std::find(is_odd.begin(), is_odd.end(), true);
  if (odd == is_odd.end()) {
    return std::nullopt;
  }
  const BRepAdaptor_Curve curve(TopoDS::Edge(edges(static_cast<int>(odd - is_odd.begin()) + 1)));
  return to_vector(curve.Value((curve.FirstParameter() + curve.LastParameter()) / 2));
}

/// Sews at the tolerance, then more and more loosely, up to 1e-4 of the size, until it closes.
inline TopoDS_Shape sew(const TopoDS_Shape& faces, double tolerance) {
  Bnd_Box bounds;
  BRepBndLib::Add(faces, bounds);
  const double loosest = std::max(tolerance, 1e-4 * std::sqrt(bounds.SquareExtent()));
  TopoDS_Shape sewn;
  for (const double share : {0.01, 0.1, 1.0}) {
    BRepBuilderAPI_Sewing sewing(std::max(tolerance, share * loosest));
    sewing.Add(faces);
    sewing.Perform();
    sewn = sewing.SewedShape();
    if (sewing.NbFreeEdges() == 0) {
      break;
    }
  }
  return sewn;
}

class Gathering {
 public:
  std::vector<TopoDS_Shape> solids;
  std::optional<Vector3> opening;  ///< A place where faces that are left over do not close.

  Gathering(const TopoDS_Shape& shape, double tolerance) {
    BRep_Builder().MakeCompound(loose_);
    for (TopExp_Explorer solid(shape, TopAbs_SOLID); solid.More(); solid.Next()) {
      if (find_opening(solid.Current())) {
        add_loose(solid.Current(), TopAbs_SHAPE);
      } else if (TopExp_Explorer(solid.Current(), TopAbs_FACE).More()) {
        solids.push_back(solid.Current());
      }
    }
    add_loose(shape, TopAbs_SOLID);
    if (loose_.NbChildren() > 0) {
      add_sewn(sew(loose_, tolerance));
    }
  }

 private:
  void add_loose(const TopoDS_Shape& shape, TopAbs_ShapeEnum unless_within) {
    for (TopExp_Explorer face(shape, TopAbs_FACE, unless_within); face.More(); face.Next()) {
      BRep_Builder().Add(loose_, face.Current());
    }
  }

  /// Open CASCADE sorts the closed shells into outer ones and voids.
  void add_sewn(const TopoDS_Shape& sewn) {
    const BRep_Builder builder;
    TopoDS_Solid closed;
    builder.MakeSolid(closed);
    const auto add_shell = [&](const TopoDS_Shape& shell) {
      if (const std::optional<Vector3> place = find_opening(shell)) {
        opening = place;
      } else {
        builder.Add(closed, shell);
      }
    };
    for (TopExp_Explorer shell(sewn, TopAbs_SHELL); shell.More(); shell.Next()) {
      add_shell(shell.Current());
    }
    // A sphere or a torus is closed alone.
    for (TopExp_Explorer face(sewn, TopAbs_FACE, TopAbs_SHELL); face.More(); face.Next()) {
      TopoDS_Shell shell;
      builder.MakeShell(shell);
      builder.Add(shell, face.Current());
      add_shell(shell);
    }
    if (closed.NbChildren() > 0) {
      ShapeFix_Solid sorter(closed);
      sorter.Perform();
      for (TopExp_Explorer solid(sorter.Shape(), TopAbs_SOLID); solid.More(); solid.Next()) {
        solids.push_back(solid.Current());
      }
    }
  }

  TopoDS_Compound loose_;
};

}  // namespace sinew::detail::occt
