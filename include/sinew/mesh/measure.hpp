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

}  // namespace sinew

#ifndef SINEW_COMPILED
#include "sinew/mesh/detail/measure.ipp"
#endif
