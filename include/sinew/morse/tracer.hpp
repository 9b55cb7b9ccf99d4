#pragma once

#include <array>
#include <cstddef>

#include "sinew/critical/critical_set.hpp"

namespace sinew {

/// The curve through a saddle along its odd eigenvector: uphill both ways from a bridge to peaks,
/// or downhill both ways from a membrane to pits or out of the model.
struct Separatrix {
  static constexpr std::size_t outside = -std::size_t{1};  ///< An end that runs off to infinity.
  static constexpr std::size_t lost = -std::size_t{2};     ///< An end that could not be followed.
  static constexpr std::size_t grounded =
      -std::size_t{3};  ///< One that reached the ground, and no more.

  std::size_t saddle = 0;
  std::array<std::size_t, 2> ends{};
  Path path;  ///< From `ends[0]` through the saddle to `ends[1]`.
};

}  // namespace sinew
