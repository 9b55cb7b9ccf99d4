#pragma once

#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/network/detail/preparation.hpp"
#include "sinew/network/detail/skinner.hpp"
#include "sinew/network/skin.hpp"

namespace sinew::detail {

/// What would be too large even if it were all straight tubes is refused at once.
inline double least_triangles(const Network& network, const Precision& precision) {
  const Graph graph(network);
  double count = 0;
  for (const Network::Link& link : network.links) {
    count += precision.triangles_of_tube(strut_of(network, link));
    for (std::size_t side = 0; side < 2; ++side) {
      const bool is_free = graph.links_at(link.nodes.at(side)).size() == 1;
      count += is_free ? precision.triangles_of_cap(link.radii.at(side)) : 0;
    }
  }
  for (const Network::Face& face : network.faces) {
    count += precision.triangles_of_face(network, face);
  }
  return count;
}

inline Skin skin_with(const Network& network, const NetworkField& field, const SkinOptions& options,
                      const ExecutorView& executor) {
  Skin result;
  result.estimated_triangles = least_triangles(network, precision_of(options));
  if (result.estimated_triangles > static_cast<double>(options.triangle_budget)) {
    result.surface.status = MeshStatus::too_many_triangles;
    return result;
  }
  try {
    FreeEnds ends(network, options, field);
    std::optional<Skin> skin;
    while (!skin) {
      skin = Skinner(ends.skinned(), options, field, executor).run(ends);
    }
    return std::move(*skin);
  } catch (const Stopped&) {
    result.surface.status = MeshStatus::stopped;
  } catch (const TooManyTriangles&) {
    result.surface.status = MeshStatus::too_many_triangles;
  }
  return result;
}

/// The errors grow by the rounding of the vertices.
inline Skin shifted(Skin skin, const Vector3& shift) {
  if (shift.isZero(0)) {
    return skin;
  }
  Surface& surface = skin.surface;
  for (Vector3& vertex : surface.vertices) {
    vertex += shift;
  }
  const double rounding = epsilon * shift.norm();
  for (double& error : surface.errors) {
    error += rounding;
  }
  surface.error += rounding;
  for (std::vector<Defect>* defects : {&skin.defects, &skin.parted_joints}) {
    for (Defect& defect : *defects) {
      defect.position += shift;
    }
  }
  for (CutEnd& end : skin.ends) {
    end.position += shift;
  }
  for (RoundEnd& end : skin.round_ends) {
    end.position += shift;
  }
  if (surface.trouble) {
    *surface.trouble += shift;
  }
  if (skin.departure) {
    skin.departure->position += shift;
  }
  if (skin.harm && skin.harm->position) {
    *skin.harm->position += shift;
  }
  skin.network = shifted(std::move(skin.network), shift);
  return skin;
}

SINEW_INLINE Skin skin(const Network& network, const KernelTable& kernel, const FieldMaker& make,
                       const SkinOptions& options, const ExecutorView& executor) {
  validate(options);
  validate(network);
  const Vector3 origin = own_origin(network);
  const NetworkField field(make, kernel, options.blend, network);
  return shifted(skin_with(shifted(network, -origin), field, options, executor), origin);
}

SINEW_INLINE Skin skin(const Network& network, const FieldView& field, SkinOptions options,
                       const ExecutorView& executor) {
  validate(options);
  validate(network);
  if (options.ends != EndStyle::round) {
    throw InputError("the ends of a given field cannot be cut; expected a kernel in its place");
  }
  options.repair = options.calibrate = false;
  const NetworkField fixed([&](const Network& /*draft*/) { return AnyField(field); });
  return skin_with(network, fixed, options, executor);
}

SINEW_INLINE Network calibrated(const Network& network, const KernelTable& kernel,
                                const FieldMaker& make, double blend) {
  validate(SkinOptions{.blend = blend});
  validate(network);
  const Vector3 origin = own_origin(network);
  const SerialExecutor serial;
  WorkingNetwork working(shifted(network, -origin), true);
  working.calibrate(NetworkField(make, kernel, blend, network), ExecutorView(serial));
  return shifted(working.result(), origin);
}

}  // namespace sinew::detail
