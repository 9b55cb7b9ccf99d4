#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/gaussian/atom_probe.hpp"
#include "sinew/network/detail/preparation.hpp"
#include "sinew/network/detail/skinner.hpp"
#include "sinew/network/molecule.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

inline LevelSet level_set_of_atoms(const Network& atoms, const AnyField& field, bool is_gaussian,
                                   const SkinOptions& options) {
  const Precision precision = precision_of(options);
  const LocalTolerance& tolerance = precision.allowed;
  const std::vector<Strut> struts = struts_of(atoms);
  LevelSet level = level_set_of(field, options.threshold, tolerance, radius_among(struts));
  std::vector<Ball> balls;
  bool is_plain = is_gaussian && atoms.links.empty() && atoms.faces.empty();
  for (const Strut& strut : struts) {
    balls.push_back({strut.a, strut.thickest()});
    is_plain = is_plain && tolerance.is_coarse(strut.thickest());
  }
  if (is_plain) {
    level.probes = [field, threshold = options.threshold,
                    all = Atoms(std::move(balls), options.blend, options.threshold)] {
      return std::make_unique<AtomProbe>(all, field, threshold);
    };
  }
  return level;
}

}  // namespace sinew::detail::SINEW_LANES

namespace sinew::detail {

SINEW_INLINE Skin skin_molecule(const Network& atoms, const FieldMaker& make, bool is_gaussian,
                                const SkinOptions& options, const ExecutorView& executor) {
  validate(options);
  validate(atoms);
  const Precision precision = precision_of(options);
  Skin result;
  for (const Strut& strut : struts_of(atoms)) {
    result.estimated_triangles += precision.triangles_of_junction(strut);
  }
  if (result.estimated_triangles > static_cast<double>(options.triangle_budget)) {
    result.surface.status = MeshStatus::too_many_triangles;
    return result;
  }
  const MeshOptions mesh = mesh_options_of(options);
  const LevelSet level = level_set_of_atoms(atoms, make(atoms), is_gaussian, options);
  try {
    result.surface = *Proposer(level, mesh, result.estimated_triangles, executor).mesh(whole_draft);
    if (result.surface.status == MeshStatus::unproven) {
      shape_triangles(result.surface, level, mesh);
    }
  } catch (const Stopped&) {
    result.surface = {};
    result.surface.status = MeshStatus::stopped;
  }
  if (result.surface.status == MeshStatus::unproven) {
    finish_proof(result.surface, level.field.is_estimated());
  }
  result.surface.tolerance = precision.allowed.most;
  result.measures = measure(result.surface);
  result.betti = result.measures.betti;
  result.network = atoms;
  if (options.labels) {
    result.labels = label_faces(result.surface, atoms, atoms, executor);
    result.types = measure_types(result.surface, result.labels);
  }
  result.tolerance_share = precision.allowed.share;
  return result;
}

}  // namespace sinew::detail
