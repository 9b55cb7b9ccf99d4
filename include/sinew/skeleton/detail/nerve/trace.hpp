#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/core/geometry.hpp"
#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/indices.hpp"
#include "sinew/skeleton/detail/nerve/cell_complex.hpp"
#include "sinew/skeleton/detail/nerve/cover.hpp"
#include "sinew/skeleton/detail/nerve/void_splitter.hpp"
#include "sinew/skeleton/detail/nerve/weld.hpp"
#include "sinew/skeleton/detail/proximity.hpp"
#include "sinew/skeleton/features.hpp"

// Carries cycles of the complex back onto the skeleton. Every cell lies in one convex piece, so
// straight lines and flat triangles between its vertices stay on that piece.

namespace sinew::detail::nerve {

/// The parts, in the order of their first primitives.
inline std::vector<SkeletonPart> trace_parts(const WeldedPieces& pieces, const Cover& cover) {
  DisjointSets components(pieces.size());
  for (const Indices& meeting : cover.pieces_at) {
    for (const std::size_t piece : meeting) {
      components.unite(meeting.front(), piece);
    }
  }
  std::vector<SkeletonPart> parts;
  Indices part_of(pieces.size());
  for (std::size_t piece = 0; piece < pieces.size(); ++piece) {
    const std::size_t first = components.find(piece);
    if (first == piece) {
      part_of[first] = parts.size();
      parts.push_back({{}, pieces.corners[pieces.corners_of[piece].front()]});
    }
    Indices& primitives = parts[part_of[first]].primitives;
    const Indices& more = pieces.primitives_of[piece];
    primitives.insert(primitives.end(), more.begin(), more.end());
  }
  for (SkeletonPart& part : parts) {
    sort_unique(part.primitives);
  }
  return parts;
}

/// Follows a loop of Homology::loops(), crossing each piece in one straight step.
inline SkeletonLoop trace_loop(const WeldedPieces& pieces, const CellComplex& complex,
                               const Indices& edges) {
  SkeletonLoop loop;
  std::size_t vertex = complex.edges()[edges.back()].boundary.front();
  std::size_t previous_piece = complex.edges()[edges.back()].piece;
  for (const std::size_t edge : edges) {
    const std::size_t piece = complex.edges()[edge].piece;
    if (piece != previous_piece) {
      loop.path.push_back(complex.points[vertex]);
      loop.primitives.push_back(pieces.primitives_of[piece].front());
    }
    previous_piece = piece;
    vertex = complex.other_end(edge, vertex);
  }
  loop.path.push_back(loop.path.front());

  Indices& primitives = loop.primitives;
  primitives.erase(std::unique(primitives.begin(), primitives.end()), primitives.end());
  if (primitives.size() > 1 && primitives.front() == primitives.back()) {
    primitives.pop_back();
  }
  return loop;
}

/// A face as a fan of triangles around one of its vertices.
inline std::vector<Simplex> fan(const CellComplex& complex, const Cell& face) {
  const std::size_t apex = complex.edges()[face.boundary.front()].boundary.front();
  std::vector<Simplex> triangles;
  for (const std::size_t edge : face.boundary) {
    const Indices& ends = complex.edges()[edge].boundary;
    if (ends[0] != apex && ends[1] != apex) {
      triangles.push_back({complex.points[apex], complex.points[ends[0]], complex.points[ends[1]]});
    }
  }
  return triangles;
}

inline std::vector<double> face_areas(const CellComplex& complex) {
  std::vector<double> areas(complex.faces().size(), 0);
  for (std::size_t face = 0; face < areas.size(); ++face) {
    for (const Simplex& triangle : fan(complex, complex.faces()[face])) {
      areas[face] += area_normal(triangle).norm() / 2;
    }
  }
  return areas;
}

/// Triangles narrower than `tolerance` stay in the shell, to close it, but name no primitive.
inline SkeletonVoid trace_void(const WeldedPieces& pieces, const CellComplex& complex,
                               const Indices& faces, double tolerance) {
  SkeletonVoid result;
  for (const std::size_t index : faces) {
    const Cell& face = complex.faces()[index];
    const bool is_wall = pieces.corners_of[face.piece].size() > 2;
    for (const Simplex& triangle : fan(complex, face)) {
      result.shell.push_back({triangle[0], triangle[1], triangle[2]});
      if (is_wall && area_normal(triangle).norm() > tolerance * longest_side(triangle)) {
        result.primitives.push_back(pieces.primitives_of[face.piece].front());
      }
    }
  }
  sort_unique(result.primitives);
  return result;
}

/// The voids that a basis of shells encloses. A shell without area, which a tangle of segments at
/// the scale of the tolerance can give, encloses nothing and is left out.
inline std::vector<SkeletonVoid> trace_voids(const WeldedPieces& pieces, const CellComplex& complex,
                                             std::vector<Indices> shells, double tolerance) {
  std::vector<SkeletonVoid> voids;
  for (const Indices& faces : VoidSplitter(std::move(shells), face_areas(complex)).split()) {
    SkeletonVoid traced = trace_void(pieces, complex, faces, tolerance);
    if (!traced.primitives.empty()) {
      voids.push_back(std::move(traced));
    }
  }
  return voids;
}

}  // namespace sinew::detail::nerve
