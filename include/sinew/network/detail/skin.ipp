#pragma once

#include "sinew/core/detail/config.hpp"
#include "sinew/network/detail/preparation.hpp"
#include "sinew/network/detail/skinner.hpp"
#include "sinew/network/skin.hpp"

namespace sinew::detail {

inline Skin skin_with(const Network& network, const NetworkField& field, const SkinOptions& options,
                      const ExecutorView& executor) {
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
    return Skinner(network, options, field, executor).run();
  } catch (const Stopped&) {
    result.surface.status = MeshStatus::stopped;
    return result;
  }
}

SINEW_INLINE Skin skin(const Network& network, const KernelTable& kernel, const FieldMaker& make,
                       const SkinOptions& options, const ExecutorView& executor) {
  validate(options);
  validate(network);
  return skin_with(
      with_balls_at_short_links(network, options.blend),
      network.faces.empty() ? NetworkField(make, kernel, options.blend) : NetworkField(make),
      options, executor);
}

SINEW_INLINE Skin skin(const Network& network, const FieldView& field, SkinOptions options,
                       const ExecutorView& executor) {
  validate(options);
  validate(network);
  options.repair = false;
  const NetworkField fixed([&](const Network& /*draft*/) { return AnyField(field); });
  return skin_with(network, fixed, options, executor);
}

}  // namespace sinew::detail
