#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/spline/detail/sewing.hpp"
#include "sinew/spline/shells.hpp"

namespace sinew::detail {

/// Patches that are joined by their sides.
struct PatchShell {
  std::vector<std::size_t> patches;
  bool is_closed = true;
  double volume = 0;
  std::vector<std::size_t> voids{};  ///< Of a solid's outer shell.
  bool is_void = false;
};

/// By the solid angle of a closed mesh, after Van Oosterom and Strackee.
inline bool surrounds(const Mesh& mesh, const Vector3& point) {
  double angle = 0;
  for (const auto& [i, j, k] : mesh.triangles) {
    const Vector3 a = (mesh.vertices[i] - point).normalized();
    const Vector3 b = (mesh.vertices[j] - point).normalized();
    const Vector3 c = (mesh.vertices[k] - point).normalized();
    angle += 2 * std::atan2(a.dot(b.cross(c)), 1 + a.dot(b) + b.dot(c) + c.dot(a));
  }
  return angle > 2 * std::numbers::pi;
}

inline std::vector<NurbsSurface> patches_in(const PatchShell& shell,
                                            const std::vector<NurbsSurface>& all) {
  std::vector<NurbsSurface> own;
  own.reserve(shell.patches.size());
  for (const std::size_t patch : shell.patches) {
    own.push_back(all[patch]);
  }
  return own;
}

/// Gives each void to the smallest outer shell around it. Throws InputError if there is none.
inline void assign_voids(std::vector<PatchShell>& shells,
                         const std::vector<NurbsSurface>& patches) {
  const auto is_inward = [](const PatchShell& shell) {
    return shell.is_closed && shell.volume < 0;
  };
  if (std::ranges::none_of(shells, is_inward)) {
    return;
  }
  for (PatchShell& outer : shells) {
    const Mesh mesh = outer.volume > 0 ? Mesh(tessellate(patches_in(outer, patches), 4)) : Mesh();
    for (std::size_t k = 0; k < shells.size(); ++k) {
      if (is_inward(shells[k]) && !shells[k].is_void &&
          surrounds(mesh, patches[shells[k].patches[0]].points[0])) {
        shells[k].is_void = true;
        outer.voids.push_back(k);
      }
    }
  }
  for (const PatchShell& shell : shells) {
    if (is_inward(shell) && !shell.is_void) {
      throw InputError("the closed surface through " +
                       to_text(patches[shell.patches[0]].points[0]) +
                       " faces inward, but is in no solid; expected normals that point outward");
    }
  }
}

/// By rising volume.
inline std::vector<PatchShell> patch_shells(const std::vector<NurbsSurface>& patches,
                                            const Sewing& sewing) {
  DisjointSets sets(patches.size());
  for (std::size_t side = 0; side < sewing.twins.size(); ++side) {
    sets.unite(side / 4, (sewing.twins[side] == Sewing::open ? side : sewing.twins[side]) / 4);
  }
  std::map<std::size_t, PatchShell> by_first;
  for (std::size_t side = 0; side < sewing.twins.size(); ++side) {
    PatchShell& shell = by_first[sets.find(side / 4)];
    shell.patches.insert(shell.patches.end(), side % 4 == 0 ? 1 : 0, side / 4);
    shell.is_closed = shell.is_closed && sewing.twins[side] != Sewing::open;
  }
  std::vector<PatchShell> shells;
  for (auto& [first, shell] : by_first) {
    shell.volume = shell.is_closed ? enclosed_volume(patches_in(shell, patches)) : 0;
    shells.push_back(std::move(shell));
  }
  std::ranges::sort(shells, {}, &PatchShell::volume);
  assign_voids(shells, patches);
  return shells;
}

}  // namespace sinew::detail
