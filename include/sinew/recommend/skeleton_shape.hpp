#pragma once

#include <cstddef>
#include <vector>

#include "sinew/skeleton/nerve/proximity.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

struct NearestPrimitive {
  std::size_t primitive = 0;
  double distance = infinity;
};

inline NearestPrimitive nearest_primitive(const std::vector<Piece>& pieces, const Vector3& point) {
  NearestPrimitive nearest;
  for (const Piece& piece : pieces) {
    const double distance = nerve::distance_to(piece.simplex, point);
    if (distance < nearest.distance) {
      nearest = {piece.primitive, distance};
    }
  }
  return nearest;
}

/// The triangles of a piece's surface: none, itself, or a tetrahedron's four.
inline std::vector<std::array<Vector3, 3>> faces_of(const Simplex& simplex) {
  std::vector<std::array<Vector3, 3>> faces;
  for (std::size_t a = 0; a < simplex.size(); ++a) {
    for (std::size_t b = a + 1; b < simplex.size(); ++b) {
      for (std::size_t c = b + 1; c < simplex.size(); ++c) {
        faces.push_back({simplex[a], simplex[b], simplex[c]});
      }
    }
  }
  return faces;
}

}  // namespace sinew::detail
