#pragma once

#include <functional>
#include <string>
#include <vector>

#include "sinew/geometry/mesh.hpp"
#include "sinew/spline/nurbs.hpp"

namespace sinew {

/// Curves of points (u, v, 0) in the domain of a surface. Each starts where the one before it ends,
/// and the first where the last ends. A gap is bridged by a straight line.
using TrimLoop = std::vector<NurbsCurve>;

/// The part of a surface that an odd number of the loops surround, whichever way they run. With no
/// loops, all of it.
struct TrimmedFace {
  NurbsSurface surface;
  std::vector<TrimLoop> loops{};

  /// Throws InputError if it cannot be evaluated.
  void validate() const {
    surface.validate();
    for (const TrimLoop& loop : loops) {
      if (loop.empty()) {
        throw InputError("a trimming loop is empty; expected one curve or more");
      }
      for (const NurbsCurve& curve : loop) {
        curve.validate();
      }
    }
  }
};

/// The faces of all shells of one solid, in any order. Their normals point out of the material.
struct NurbsSolid {
  std::vector<TrimmedFace> faces;
  double tolerance = 0;  ///< The widest gap or overlap between neighbouring faces.

  /// Outward triangles that are within about a distance of the faces, and meet along their edges.
  /// The readers of `sinew/interop/occt.hpp` set it. It does not follow later changes to `faces`.
  std::function<Mesh(double)> tessellate{};
};

/// What a CAD file holds.
struct CadModel {
  std::vector<NurbsSolid> solids;  ///< Each where its assembly places it. They may touch.
  std::string unit{};              ///< Of all lengths: the file's own, such as "mm" or "inch".
  std::vector<std::string> warnings{};
};

}  // namespace sinew
