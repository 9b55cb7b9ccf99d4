#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <numbers>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/shells.hpp"
#include "sinew/mould/options.hpp"

namespace sinew::detail::mould {

inline double draft_of(const Vector3& normal, const Vector3& pull) {
  return std::asin(std::clamp(normal.dot(pull), -1.0, 1.0)) * 180 / std::numbers::pi;
}

struct TriangleShare {
  double share = 0;
  double draft = 0;  ///< Of that share.
};

/// Groups the triangles of which some share counts, by the corners that they have in common. Each
/// place is the middle of a triangle near its centroid.
inline std::vector<MouldPlace> places_of(const Mesh& mesh,
                                         const std::vector<TriangleShare>& shares) {
  DisjointSets sets(mesh.vertices.size());
  const Indices firsts = weld_points(mesh.vertices, touching_distance(bounds_of_triangles(mesh)));
  for (std::size_t k = 0; k < firsts.size(); ++k) {
    sets.unite(k, firsts[k]);
  }
  std::vector<Facet> facets;
  for (std::size_t k = 0; k < shares.size(); ++k) {
    if (const Facet facet = facet_of(mesh, k); shares[k].share * facet.area() > 0) {
      sets.unite(mesh.triangles[k][0], mesh.triangles[k][1]);
      sets.unite(mesh.triangles[k][0], mesh.triangles[k][2]);
      facets.push_back(facet);
    }
  }
  std::map<std::size_t, std::vector<Facet>> groups;
  for (const Facet& facet : facets) {
    groups[sets.find(mesh.triangles[facet.number][0])].push_back(facet);
  }
  std::vector<MouldPlace> places;
  for (const auto& group : groups) {
    MouldPlace& place = places.emplace_back();
    for (const Facet& facet : group.second) {
      const double area = shares[facet.number].share * facet.area();
      place = {place.position + area * facet.centroid(), place.area + area,
               place.draft + area * std::abs(shares[facet.number].draft)};
    }
    const auto offset = [&](const Facet& facet) {
      return (facet.centroid() - place.position / place.area).norm();
    };
    place = {std::ranges::min(group.second, {}, offset).centroid(), place.area,
             place.draft / place.area};
  }
  std::ranges::stable_sort(places, std::greater<>(), &MouldPlace::area);
  return places;
}

/// Where the surface is within an angle of the pull. A hundredth of the angle is forgiven, for the
/// facets and the rounding of a part that was drawn with just that draft.
inline std::vector<MouldPlace> low_draft(const Mesh& part, const Vector3& pull, double least) {
  const double degrees = 0.99 * least;
  const Mesh smooth = with_normals(part);
  std::vector<TriangleShare> shares;
  shares.reserve(smooth.triangles.size());
  for (const auto& corners : smooth.triangles) {
    const auto draft = [&](std::size_t k) { return draft_of(smooth.normals[corners[k]], pull); };
    const auto [low, high] = std::minmax({draft(0), draft(1), draft(2)});
    const Range overlap{std::max(low, -degrees), std::min(high, degrees)};
    const bool is_low = overlap.width() >= 0 && degrees > 0;
    shares.push_back({is_low ? (overlap.width() + 1e-9) / (high - low + 1e-9) : 0,
                      (std::abs(overlap.lower) + std::abs(overlap.upper)) / 2});
  }
  return places_of(part, shares);
}

}  // namespace sinew::detail::mould
