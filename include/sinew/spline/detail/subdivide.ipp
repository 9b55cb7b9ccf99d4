#pragma once

#include <cstddef>

#include "sinew/core/detail/config.hpp"
#include "sinew/spline/detail/quad/manifold.hpp"
#include "sinew/spline/detail/quad/refinement.hpp"
#include "sinew/spline/subdivide.hpp"

namespace sinew {

SINEW_INLINE PolygonMesh subdivide(PolygonMesh mesh, std::size_t averagings) {
  detail::quad::make_manifold(mesh);
  return detail::quad::refined(mesh, averagings).mesh;
}

}  // namespace sinew
