#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "sinew/core/geometry.hpp"

namespace sinew {

/// A connected part of a skeleton.
struct SkeletonPart {
  std::vector<std::size_t> primitives;  ///< Sorted.
  Vector3 point = Vector3::Zero();      ///< Some point on the part.
};

/// A closed curve on a skeleton that cannot be shrunk away within it.
struct SkeletonLoop {
  std::vector<std::size_t> primitives;  ///< In order around the loop, with no repeats in a row.
  Path path;                            ///< Closed: the last point repeats the first.
};

/// A cavity that a skeleton seals off.
struct SkeletonVoid {
  std::vector<std::size_t> primitives;  ///< Those that give the shell its area, sorted.
  /// Unoriented triangles on the skeleton that close up modulo 2: a ray from a point inside
  /// crosses an odd number of them.
  std::vector<std::array<Vector3, 3>> shell;
};

/// Bases of a skeleton's homology modulo 2, in dimensions 0, 1 and 2.
struct SkeletonTopology {
  std::vector<SkeletonPart> parts;
  std::vector<SkeletonLoop> loops;
  std::vector<SkeletonVoid> voids;

  [[nodiscard]] Betti betti() const {
    return {static_cast<int>(parts.size()), static_cast<int>(loops.size()),
            static_cast<int>(voids.size())};
  }
};

}  // namespace sinew
