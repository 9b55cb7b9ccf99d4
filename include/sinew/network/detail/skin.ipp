#pragma once

#include "sinew/core/detail/config.hpp"
#include "sinew/network/detail/preparation.hpp"
#include "sinew/network/detail/skinner.hpp"
#include "sinew/network/skin.hpp"

namespace sinew::detail {

SINEW_INLINE Skin skin(const Network& network, const SkinOptions& options,
                       const WithField& with_field, bool has_kernel, const ExecutorView& executor) {
  validate(options);
  validate(network);

  // What would be too large even if it were all tubes is refused at once.
  Skin result;
  for (const Network::Link& link : network.links) {
    result.estimated_triangles += precision_of(options).triangles_of_tube(strut_of(network, link));
  }
  for (const Network::Face& face : network.faces) {
    result.estimated_triangles += Precision::triangles_of_face(network, face);
  }
  if (result.estimated_triangles > static_cast<double>(options.triangle_budget)) {
    result.surface.status = MeshStatus::too_many_triangles;
    return result;
  }
  try {
    if (has_kernel) {
      return Skinner(with_balls_at_short_links(network, options.blend), options, with_field,
                     executor)
          .run();
    }
    return Skinner(network, options, with_field, executor).run();
  } catch (const Stopped&) {
    result.surface.status = MeshStatus::stopped;
    return result;
  }
}

}  // namespace sinew::detail
