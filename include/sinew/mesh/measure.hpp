#pragma once

#include <cstdint>
#include <vector>

#include "sinew/mesh/mesh.hpp"

namespace sinew {

struct Measures {
  double area = 0;
  double volume = 0;
  Betti betti{};  ///< Of the solid within.
};

/// The worst of a mesh's triangles, and a corner of each.
struct TriangleExtremes {
  double least_angle = 60;  ///< In degrees.
  double longest_edge = 0;
  Vector3 sharpest = Vector3::Zero();
  Vector3 longest = Vector3::Zero();
};

namespace detail {

/// A connected part of a closed mesh.
struct Shell {
  std::uint32_t vertex = 0;  ///< Its first.
  double area = 0;
  double volume = 0;  ///< Negative for the wall of a void.
};

using Shells = std::vector<Shell>;

Shells shells_of(const Mesh& mesh);
Measures measures_of(const Mesh& mesh, const Shells& shells);

}  // namespace detail

/// Measures a closed, manifold, outward mesh with no unused vertices. A shell that encloses a
/// negative volume is the wall of a void.
Measures measure(const Mesh& mesh);

TriangleExtremes extremes_of(const Mesh& mesh);

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/mesh/detail/measure.ipp"
#endif
