#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/thickness/detail/nurbs/cutter.hpp"

namespace sinew::detail::nurbs {

/// One solid, cut into pieces that a tree holds.
struct Body {
  std::vector<Face> faces;
  std::vector<Piece> pieces;
  BoxTree tree;
  Box bounds;
  double tolerance = 0;  ///< The solid's own, and some for rounding.

  /// Its faces are numbered from `first_face`.
  Body(NurbsSolid solid, std::size_t first_face) {
    add_faces(std::move(solid.faces), first_face);
    const bool is_in_range = solid.tolerance >= 0 && solid.tolerance < infinity;
    if (!is_in_range) {
      throw InputError("the tolerance is " + to_text(solid.tolerance) + "; expected 0 or more");
    }
    const Box nets = bounds_of_nets();
    tolerance = solid.tolerance + 1e-10 * nets.diagonal().norm() + 1e-13 * nets.center().norm();
    for (std::size_t k = 0; k < faces.size(); ++k) {
      Cutter::cut(faces[k], k, tolerance, pieces);
    }
    tree = BoxTree(pieces, [](const Piece& piece) { return piece.box.bounds(); });
    bounds = tree.bounds().intersection(nets);
    if (pieces.empty() || !(bounds.diagonal().squaredNorm() < infinity)) {
      throw InputError("a solid has no faces, or no finite size; expected a closed shell");
    }
  }

 private:
  void add_faces(std::vector<TrimmedFace> given, std::size_t first_face) {
    for (TrimmedFace& face : given) {
      const std::size_t number = first_face + faces.size();
      try {
        faces.emplace_back(std::move(face), number);
      } catch (const InputError& error) {
        throw InputError("face " + std::to_string(number) + ": " + error.what());
      }
    }
  }

  [[nodiscard]] Box bounds_of_nets() const {
    Box box;
    for (const Face& face : faces) {
      for (const Vector3& point : face.surface.points) {
        box.extend(point);
      }
    }
    return box;
  }
};

}  // namespace sinew::detail::nurbs
