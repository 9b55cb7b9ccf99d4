#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/core/detail/limits.hpp"
#include "sinew/spline/detail/knots.hpp"
#include "sinew/spline/detail/sewing.hpp"
#include "sinew/spline/tessellate.hpp"

namespace sinew {

namespace detail {

/// Appends a patch's grid, and lists the vertices on its border.
inline void add_grid(const NurbsSurface& patch, std::size_t divisions, Tessellation& mesh,
                     std::vector<std::size_t>& border) {
  const std::vector<double> us = divided(patch.bases[0], divisions);
  const std::vector<double> vs = divided(patch.bases[1], divisions);
  const auto row = static_cast<std::uint32_t>(vs.size());
  for (std::size_t i = 0; i < us.size(); ++i) {
    for (std::size_t j = 0; j < vs.size(); ++j) {
      const auto own = static_cast<std::uint32_t>(mesh.vertices.size());
      const NurbsSurface::Derivatives at = patch.derivatives(us[i], vs[j]);
      mesh.vertices.push_back(at.point);
      mesh.normals.push_back(at.normal());
      mesh.mean_curvatures.push_back(at.mean_curvature());
      if (i % (us.size() - 1) == 0 || j % (vs.size() - 1) == 0) {
        border.push_back(own);
      }
      if (i == 0 || j == 0) {
        continue;
      }
      const std::array<std::uint32_t, 4> quad = {own - row - 1, own - 1, own, own - row};
      const auto diagonal = [&](std::size_t k) {
        return (mesh.vertices[quad[k]] - mesh.vertices[quad[k + 2]]).squaredNorm();
      };
      const std::size_t k = diagonal(1) < 0.999 * diagonal(0) ? 1 : 0;
      mesh.triangles.push_back({quad[k], quad[k + 1], quad[k + 2]});
      mesh.triangles.push_back({quad[k], quad[k + 2], quad[(k + 3) % 4]});
    }
  }
}

}  // namespace detail

SINEW_INLINE Tessellation tessellate(const std::vector<NurbsSurface>& patches,
                                     std::size_t divisions) {
  detail::require_positive("the number of divisions", static_cast<double>(divisions));
  double count = 0;
  for (const NurbsSurface& patch : patches) {
    patch.validate();
    count += 2 * static_cast<double>((patch.bases[0].breaks().size() - 1) *
                                     (patch.bases[1].breaks().size() - 1));
  }
  if (count * detail::square(static_cast<double>(divisions)) > detail::most_triangles) {
    throw InputError(
        "the tessellation would have over 40 million triangles; expected fewer divisions");
  }
  Tessellation loose;
  std::vector<std::size_t> border;
  for (const NurbsSurface& patch : patches) {
    detail::add_grid(patch, divisions, loose, border);
  }
  Path places(border.size());
  std::ranges::transform(border, places.begin(), [&](std::size_t k) { return loose.vertices[k]; });
  const std::vector<std::size_t> firsts =
      detail::weld_points(places, detail::seam_tolerance(patches));

  Tessellation mesh;
  std::vector<std::uint32_t> numbers;
  for (std::size_t k = 0, next = 0; k < loose.vertices.size(); ++k) {
    const bool is_on_border = next < border.size() && border[next] == k;
    const std::size_t first = is_on_border ? border[firsts[next++]] : k;
    numbers.push_back(first < k ? numbers[first]
                                : static_cast<std::uint32_t>(mesh.vertices.size()));
    if (first == k) {
      mesh.vertices.push_back(loose.vertices[k]);
      mesh.normals.push_back(loose.normals[k]);
      mesh.mean_curvatures.push_back(loose.mean_curvatures[k]);
    }
  }
  for (const auto& [a, b, c] : loose.triangles) {
    if (numbers[a] != numbers[b] && numbers[b] != numbers[c] && numbers[c] != numbers[a]) {
      mesh.triangles.push_back({numbers[a], numbers[b], numbers[c]});
    }
  }
  return mesh;
}

}  // namespace sinew
