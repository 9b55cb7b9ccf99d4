#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/sides.hpp"

// Triangles that bound nothing.

namespace sinew::detail::mending {

using Corners = std::array<std::uint32_t, 3>;

/// Drops the triangles whose corners are in line to a billionth of their length, and returns how
/// many. That may open a slit, which stitching closes.
inline std::size_t drop_flat(Mesh& mesh) {
  return std::erase_if(mesh.triangles, [&](const Corners& corners) {
    const Facet facet{
        {mesh.vertices[corners[0]], mesh.vertices[corners[1]], mesh.vertices[corners[2]]},
        Vector3::Zero()};
    return 2 * facet.area() <= 1e-9 * square(facet.side_lengths().maxCoeff());
  });
}

/// How many edges do not have exactly two triangles.
inline std::size_t count_faults(const Mesh& mesh) {
  std::size_t faults = 0;
  for_each_edge_of(mesh.triangles,
                   [&](SidesOfEdge sides) { faults += sides.size() == 2 ? 0U : 1U; });
  return faults;
}

/// For each triangle, the first with the same corners.
inline std::vector<std::size_t> first_twins(const Mesh& mesh) {
  std::vector<std::pair<Corners, std::size_t>> sorted;
  for (Corners corners : mesh.triangles) {
    std::ranges::sort(corners);
    sorted.emplace_back(corners, sorted.size());
  }
  std::ranges::sort(sorted);
  std::vector<std::size_t> twins(sorted.size());
  for (std::size_t k = 0; k < sorted.size(); ++k) {
    const bool repeats = k > 0 && sorted[k].first == sorted[k - 1].first;
    twins[sorted[k].second] = repeats ? twins[sorted[k - 1].second] : sorted[k].second;
  }
  return twins;
}

/// Keeps one of the triangles with the same corners, and returns how many went. Pairs that lie back
/// to back are either a two-sided surface, or walls between two parts that touch. They go
/// altogether if that leaves fewer faults.
inline std::size_t drop_doubled(Mesh& mesh) {
  const std::vector<std::size_t> twins = first_twins(mesh);
  std::vector<int> balance(twins.size());
  for (std::size_t k = 0; k < twins.size(); ++k) {
    const auto [a, b, c] = mesh.triangles[k];
    balance[twins[k]] += ((a < b) != (b < c)) != (c < a) ? 1 : -1;
  }
  Mesh single;
  Mesh cancelled;
  for (std::size_t k = 0; k < twins.size(); ++k) {
    if (twins[k] == k) {
      single.triangles.push_back(mesh.triangles[k]);
    }
    if (balance[k] != 0) {
      cancelled.triangles.push_back(mesh.triangles[k]);
    }
  }
  const bool cancels = !cancelled.triangles.empty() &&
                       cancelled.triangles.size() < single.triangles.size() &&
                       count_faults(cancelled) < count_faults(single);
  mesh.triangles = std::move(cancels ? cancelled.triangles : single.triangles);
  return twins.size() - mesh.triangles.size();
}

}  // namespace sinew::detail::mending
