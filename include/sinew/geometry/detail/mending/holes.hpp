#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "sinew/core/error.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/geometry/detail/ear_clipper.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/self_crossing.hpp"
#include "sinew/geometry/detail/sides.hpp"

namespace sinew::detail::mending {

using Outline = std::vector<std::uint32_t>;

inline Path points_of(const Mesh& mesh, const Outline& outline) {
  Path points;
  for (const std::uint32_t vertex : outline) {
    points.push_back(mesh.vertices[vertex]);
  }
  return points;
}

/// Adds the triangles of a polygon, which need not be convex.
inline void add_polygon(Mesh& mesh, const Outline& outline) {
  if (outline.size() == 3) {
    mesh.triangles.push_back({outline[0], outline[1], outline[2]});
    return;
  }
  const EarClipper clipper(points_of(mesh, outline));
  for (const auto& [a, b, c] : clipper.triangles()) {
    mesh.triangles.push_back({outline[a], outline[b], outline[c]});
  }
}

/// The outlines of the faces that a consistently oriented mesh lacks. None repeats a vertex. In
/// such a mesh as many open sides leave each vertex as reach it, so a walk can end only where it
/// began.
inline std::vector<Outline> holes_of(const Mesh& mesh) {
  std::multimap<std::uint32_t, std::uint32_t> steps;
  for_each_edge_of(mesh.triangles, [&](SidesOfEdge sides) {
    const auto [from, to] = std::pair(sides[0].from, sides[0].to);
    const auto surplus = 2 * std::ranges::count(sides, from, &FaceSide::from) - std::ssize(sides);
    for (auto k = std::abs(surplus); k > 0; --k) {
      steps.insert(surplus > 0 ? std::pair(to, from) : std::pair(from, to));
    }
  });
  std::vector<Outline> holes;
  std::vector<bool> is_on_walk(mesh.vertices.size());
  Outline walk;
  while (!steps.empty()) {
    const auto step = walk.empty() ? steps.begin() : steps.find(walk.back());
    const auto [from, to] = *step;
    steps.erase(step);
    if (walk.empty()) {
      walk.push_back(from);
      is_on_walk[from] = true;
    }
    if (!is_on_walk[to]) {
      walk.push_back(to);
      is_on_walk[to] = true;
      continue;
    }
    const auto start = std::ranges::find(walk, to);
    holes.emplace_back(start, walk.end());
    const auto rest = start == walk.begin() ? start : start + 1;
    std::for_each(rest, walk.end(), [&](std::uint32_t vertex) { is_on_walk[vertex] = false; });
    walk.erase(rest, walk.end());
  }
  return holes;
}

/// The farthest that a polygon strays from its mean plane.
inline double warp_of(const Path& corners) {
  const Vector3 centre = mean_point(corners);
  const Vector3 normal = area_normal(corners).normalized();
  double warp = 0;
  for (const Vector3& corner : corners) {
    warp = std::max(warp, std::abs(normal.dot(corner - centre)));
  }
  return warp;
}

/// Refuses the triangles from `first` on if they cross others, or lie on them: as the lid of a lone
/// sheet does, or those of the two outlines of a missing ring.
inline void require_clear_lids(const Mesh& mesh, std::size_t first) {
  const BoxTree tree(facet_boxes(mesh));
  for (std::size_t k = first; k < mesh.triangles.size(); ++k) {
    const Facet lid = facet_of(mesh, k);
    const Ball middle{lid.incircle().centre, 1e-3 * lid.incircle().radius};
    tree.for_each_overlap(lid.bounds().extend(middle.bounds()), [&](std::size_t other) {
      if (other != k && (pierces(mesh, k, other) || pierces(mesh, other, k) ||
                         middle.contains(facet_of(mesh, other).nearest(middle.centre)))) {
        throw InputError("the mesh is open near " + to_text(middle.centre) +
                         ", and a lid there would meet other faces; expected a closed surface");
      }
    });
  }
}

/// Closes every hole and returns their outlines. Throws InputError for one that is neither flat nor
/// within the `largest` width.
inline std::vector<Outline> fill_holes(Mesh& mesh, double largest) {
  constexpr double flatness = 1e-4;
  constexpr std::size_t most_edges = 5000;
  std::vector<Outline> holes = holes_of(mesh);
  const std::size_t first = mesh.triangles.size();
  for (const Outline& hole : holes) {
    const Path corners = points_of(mesh, hole);
    const double width = diameter(corners);
    if (hole.size() > most_edges || (width > largest && warp_of(corners) > flatness * width)) {
      throw InputError("the mesh is open at " + to_text(mesh.vertices[hole[0]]) +
                       ", by a hole of " + std::to_string(hole.size()) + " edges that is " +
                       to_text(width, 3) + " wide; expected a closed surface, or holes of up to " +
                       std::to_string(most_edges) + " edges that are flat or at most " +
                       to_text(largest, 3) + " wide");
    }
    add_polygon(mesh, hole);
  }
  if (!holes.empty()) {
    require_clear_lids(mesh, first);
  }
  return holes;
}

}  // namespace sinew::detail::mending
