#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <utility>

#include "sinew/core/detail/config.hpp"
#include "sinew/spline/detail/icosahedral/star.hpp"
#include "sinew/spline/detail/icosahedral/stitch.hpp"
#include "sinew/spline/detail/tolerance.hpp"
#include "sinew/spline/icosahedral.hpp"

namespace sinew {

namespace detail::icosahedral {

/// Any of the six axes of the icosahedron may be its pole. The one with the smoothest seams is
/// taken, so the order of the vertices does not matter.
inline IcosahedralFit interpolate(const Mesh& mesh, const Icosahedron& icosahedron) {
  IcosahedralFit best;
  for (const Index pole : icosahedron.corners) {
    IcosahedralFit fit;
    fit.patches = Stitcher(mesh, icosahedron, pole).patches();
    fit.seams = seams_of(fit.patches,
                         std::max<std::size_t>(256, 16 * (fit.patches[0].bases[0].size() - 3)));
    fit.worst_angle = 0;
    for (const Seam& seam : fit.seams) {
      fit.worst_angle = std::max(fit.worst_angle, std::ranges::max(seam.angles));
    }
    if (best.patches.empty() || fit.worst_angle < best.worst_angle) {
      best = std::move(fit);
    }
  }
  return best;
}

inline void set_error(IcosahedralFit& fit, const Mesh& mesh) {
  const std::size_t divisions = std::max<std::size_t>(2, 128 / fit.patches[0].bases[0].size());
  const Mesh surface = tessellate(fit.patches, divisions);
  fit.error =
      std::max(distance_from(mesh, surface.vertices), distance_from(surface, mesh.vertices));
}

inline IcosahedralFit resample(const Mesh& mesh, std::size_t first, std::size_t last,
                               double tolerance) {
  const Star star(mesh);
  for (std::size_t level = first;; ++level) {
    Mesh samples = icosphere(level);
    for (Vector3& vertex : samples.vertices) {
      vertex = star.along(vertex);
    }
    IcosahedralFit fit = interpolate(samples, Icosahedron(samples));
    fit.level = level;
    set_error(fit, mesh);
    if (level == last || fit.error <= tolerance) {
      return fit;
    }
  }
}

}  // namespace detail::icosahedral

SINEW_INLINE IcosahedralFit fit_icosahedral(Mesh mesh, const IcosahedralOptions& options) {
  namespace icosahedral = detail::icosahedral;
  detail::require_closed(mesh);
  detail::drop_unused_vertices(mesh);
  const double tolerance = detail::tolerance_for(mesh, options.tolerance);
  if (options.level && (*options.level < 1 || *options.level > 8)) {
    throw InputError("the level is " + std::to_string(*options.level) + "; expected 1 to 8");
  }
  std::optional<icosahedral::Icosahedron> icosahedron;
  std::string reason;
  IcosahedralFit fit;
  try {
    icosahedron = options.level ? icosahedron : icosahedral::Icosahedron(mesh);
  } catch (const InputError& error) {
    reason = error.what() + std::string("; and ");
  }
  try {
    if (icosahedron) {
      fit = icosahedral::interpolate(mesh, *icosahedron);
      icosahedral::set_error(fit, mesh);
    } else {
      fit = icosahedral::resample(mesh, options.level.value_or(3), options.level.value_or(7),
                                  tolerance);
    }
  } catch (const InputError& error) {
    throw InputError(reason + error.what());
  }
  fit.tolerance = tolerance;
  return fit;
}

}  // namespace sinew
