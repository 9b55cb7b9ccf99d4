#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/field/detail/gaussian/atom_probe.hpp"
#include "sinew/network/detail/preparation.hpp"
#include "sinew/network/detail/skinner.hpp"
#include "sinew/network/molecule.hpp"

namespace sinew::detail {

SINEW_INLINE Skin skin_molecule(const Network& atoms, const FieldMaker& make, bool is_gaussian,
                                const SkinOptions& options, const ExecutorView& executor) {
  constexpr double exposed_share = 0.2;  // Of the atoms' area, in a small protein.
  validate(options);
  validate(atoms);
  const Precision precision = precision_of(options);
  const std::vector<Strut> struts = struts_of(atoms);
  Skin result;
  for (const Strut& strut : struts) {
    result.estimated_triangles += exposed_share * precision.triangles_of_junction(strut);
  }
  if (result.estimated_triangles > static_cast<double>(options.triangle_budget)) {
    result.surface.status = MeshStatus::too_many_triangles;
    return result;
  }
  const MeshOptions mesh{.cell_budget = 50 * options.triangle_budget,
                         .triangle_budget = options.triangle_budget,
                         .monitor = options.monitor};
  LevelSet level = level_set_of(make(atoms), options.threshold, {precision.share, precision.most},
                                radius_among(struts));
  if (is_gaussian && atoms.links.empty() && atoms.faces.empty()) {
    std::vector<Ball> balls;
    balls.reserve(struts.size());
    for (const Strut& strut : struts) {
      balls.push_back({strut.a, strut.thickest()});
    }
    level.probes = [&, all = Atoms(std::move(balls), options.blend, options.threshold)] {
      return std::make_unique<AtomProbe>(all, level.field, level.threshold);
    };
  }
  try {
    result.surface = *Proposer(level, mesh, result.estimated_triangles, executor).mesh(whole_draft);
  } catch (const Stopped&) {
    result.surface.status = MeshStatus::stopped;
  }
  if (result.surface.status == MeshStatus::unproven) {
    finish_proof(result.surface, level.field.is_estimated());
  }
  result.surface.tolerance = precision.most;
  result.measures = measure(result.surface);
  result.betti = result.measures.betti;
  result.network = atoms;
  result.tolerance_share = precision.share;
  return result;
}

}  // namespace sinew::detail
