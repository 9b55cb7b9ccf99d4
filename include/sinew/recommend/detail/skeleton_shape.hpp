#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "sinew/skeleton/detail/proximity.hpp"
#include "sinew/skeleton/skeleton.hpp"

namespace sinew::detail {

struct NearestPrimitive {
  std::size_t primitive = 0;
  double distance = infinity;
  const Simplex* simplex = nullptr;
};

inline NearestPrimitive nearest_primitive(const std::vector<Piece>& pieces, const Vector3& point) {
  NearestPrimitive nearest;
  for (const Piece& piece : pieces) {
    const double distance = distance_to(piece.simplex, point);
    if (distance < nearest.distance) {
      nearest = {piece.primitive, distance, &piece.simplex};
    }
  }
  return nearest;
}

/// A place at which a path passes from beside one primitive to beside another that it does not
/// touch.
struct Jump {
  Vector3 position;
  std::array<std::size_t, 2> primitives{};
  double gap = 0;
};

/// The widest such jump, measured between the nearest points on the two.
inline std::optional<Jump> widest_jump(const std::vector<Piece>& pieces, const Path& path) {
  std::optional<Jump> widest;
  NearestPrimitive last = nearest_primitive(pieces, path.back());
  for (const Vector3& point : path) {
    const NearestPrimitive here = nearest_primitive(pieces, point);
    if (here.primitive != last.primitive) {
      Vector3 from = closest_point(*last.simplex, point);
      Vector3 to = closest_point(*here.simplex, point);
      const double gap = (to - from).norm();
      for (int projection = 0; projection < 200; ++projection) {  // These meet if the two touch.
        to = closest_point(*here.simplex, from);
        from = closest_point(*last.simplex, to);
      }
      if ((to - from).norm() > 0.01 * gap && (!widest || gap > widest->gap)) {
        widest = {
            point,
            {std::min(last.primitive, here.primitive), std::max(last.primitive, here.primitive)},
            gap};
      }
    }
    last = here;
  }
  return widest;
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
