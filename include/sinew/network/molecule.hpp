#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "sinew/mesh/measure.hpp"
#include "sinew/mesh/polygonize.hpp"
#include "sinew/network/skin.hpp"

namespace sinew {

/// With it an atom's field is exp(2.3 (1 - r² / R²)), which is usual for Gaussian surfaces.
inline constexpr double molecule_blend = 0.1;

/// The surface of a network's balls, taken as atoms. It is not compared with anything: it has no
/// defects, and its Betti numbers are the molecule's own, with its cavities as voids.
template <Kernel K = Gaussian, Executor E = ThreadExecutor>
Skin skin_molecule(const Network& atoms, const K& kernel = {},
                   const SkinOptions& options = {.blend = molecule_blend}, const E& executor = {}) {
  constexpr double exposed_share = 0.2;  // Of the atoms' area, in a small protein.
  detail::validate(options);
  detail::validate(atoms);
  const detail::Precision precision = detail::precision_of(options);
  const std::vector<detail::Strut> struts = detail::struts_of(atoms);
  Skin result;
  for (const detail::Strut& strut : struts) {
    result.estimated_triangles += exposed_share * precision.triangles_of_junction(strut);
  }
  if (result.estimated_triangles > static_cast<double>(options.triangle_budget)) {
    result.surface.status = MeshStatus::too_many_triangles;
    return result;
  }
  const detail::Owners owners(struts);
  const MeshOptions mesh{
      .local_tolerance =
          [&](const Vector3& at) { return precision.tolerance(owners.of(at).radius); },
      .cell_budget = 50 * options.triangle_budget,
      .triangle_budget = options.triangle_budget,
      .monitor = options.monitor};
  const auto field = make_field(to_skeleton(atoms, kernel, options.blend), kernel,
                                TreeSum{detail::field_share * options.threshold});
  result.surface = polygonize(field, options.threshold, mesh, executor);
  result.betti = measure(result.surface).betti;
  result.network = atoms;
  result.tolerance_share = precision.share;
  return result;
}

}  // namespace sinew
