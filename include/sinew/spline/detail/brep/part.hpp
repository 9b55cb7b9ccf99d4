#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/disjoint_sets.hpp"
#include "sinew/geometry/detail/facet.hpp"
#include "sinew/geometry/detail/half_edges.hpp"
#include "sinew/geometry/detail/sides.hpp"
#include "sinew/spline/detail/brep/offset.hpp"

namespace sinew::detail::brep {

/// A grid that cuts each side in four.
inline std::array<Vector3, 15> samples_of(const Facet& facet) {
  std::array<Vector3, 15> points;
  std::size_t count = 0;
  for (int i = 0; i <= 4; ++i) {
    for (int j = 0; i + j <= 4; ++j) {
      points.at(count++) = facet.corners[0] + (i * facet.side(0) - j * facet.side(2)) / 4;
    }
  }
  return points;
}

/// Some triangles of the mesh, and the surface that they lie on.
struct Region {
  Indices triangles;
  BrepSurface surface{};
};

/// A closed, manifold mesh that is to be cut into faces. It must outlive this.
class Part {
 public:
  const Mesh* mesh;
  HalfEdges edges;
  std::vector<Facet> facets;
  double tolerance;
  double exact;  ///< A vertex that was computed on a surface is this near it.

  /// Connected triangles in one plane. A curved face of a CAD model has one for each strip or cell.
  std::vector<Indices> flats;
  Indices flat_of;  ///< For each triangle.

  Part(const Mesh& whole, double given_tolerance)
      : mesh(&whole), edges(whole.vertices.size(), whole.triangles), tolerance(given_tolerance) {
    const Box bounds = bounds_of_triangles(whole);
    const double reach = bounds.min().cwiseAbs().cwiseMax(bounds.max().cwiseAbs()).norm();
    const double size = bounds.diagonal().norm();
    const double rounding =
        std::min(2 * reach * std::numeric_limits<float>::epsilon(), 1e-4 * size);
    exact = std::min(3e-6 * size + rounding, tolerance / 4);
    std::vector<double> keys(whole.triangles.size());
    for (std::size_t k = 0; k < whole.triangles.size(); ++k) {
      keys[k] = -facets.emplace_back(facet_of(whole, k)).incircle().radius;
    }
    flat_of.assign(keys.size(), no_position);
    for (const std::size_t seed : ascending_order(keys)) {
      if (flat_of[seed] == no_position) {
        add_flat(seed);
      }
    }
  }

  [[nodiscard]] std::size_t beside(Index h) const { return edges.twin(h) / 3; }

  /// Between the normals at an edge.
  [[nodiscard]] double cosine(Index h) const {
    return facets[flats[flat_of[h / 3]][0]].normal.dot(facets[flats[flat_of[beside(h)]][0]].normal);
  }

  [[nodiscard]] bool is_sharp(Index h) const { return cosine(h) < smooth_cosine; }

  template <std::invocable<Index> Visit>
  void for_each_side(const Indices& triangles, const Visit& visit) const {
    for (const std::size_t triangle : triangles) {
      for (Index k = 0; k < 3; ++k) {
        visit(3 * static_cast<Index>(triangle) + k);
      }
    }
  }

  [[nodiscard]] double area(const Indices& triangles) const {
    double sum = 0;
    std::ranges::for_each(triangles, [&](std::size_t k) { sum += facets[k].area(); });
    return sum;
  }

  /// Each once.
  [[nodiscard]] Path points(const Indices& triangles) const {
    Indices numbers;
    for_each_side(triangles, [&](Index h) { numbers.push_back(edges.origin(h)); });
    sort_unique(numbers);
    Path all(numbers.size());
    std::ranges::transform(numbers, all.begin(), [&](std::size_t k) { return mesh->vertices[k]; });
    return all;
  }

  /// The connected pieces of some triangles, across the edges that `joins`.
  template <std::predicate<Index> Test>
  [[nodiscard]] std::vector<Indices> pieces(Indices triangles, const Test& joins) const {
    std::ranges::sort(triangles);
    DisjointSets sets(triangles.size());
    for_each_side(triangles, [&](Index h) {
      if (contains(triangles, beside(h)) && joins(h)) {
        sets.unite(place_in(triangles, h / 3), place_in(triangles, beside(h)));
      }
    });
    std::vector<Indices> all(triangles.size());
    for (std::size_t k = 0; k < triangles.size(); ++k) {
      all[sets.find(k)].push_back(triangles[k]);
    }
    std::erase_if(all, [](const Indices& piece) { return piece.empty(); });
    return all;
  }

  /// Whether a triangle has its corners within `near` of a surface, the rest of it within the
  /// tolerance, and about the surface's normal or the opposite, as `sign` says.
  [[nodiscard]] bool lies_on(const BrepSurface& surface, double sign, std::size_t triangle,
                             double near) const {
    const Facet& facet = facets[triangle];
    const auto within = [&](double limit) {
      return [&surface, limit](const Vector3& point) {
        return std::abs(offset_from(surface, point).distance) <= limit;
      };
    };
    return std::ranges::all_of(facet.corners, within(near)) &&
           (sign * offset_from(surface, facet.centroid()).normal.dot(facet.normal) > 0.9 ||
            facet.incircle().radius < exact) &&
           std::ranges::all_of(
               samples_of(facet),
               within(std::min(tolerance, near + facet.side_lengths().maxCoeff() / 8)));
  }

  /// 1 if a surface's normal is that of the triangles, and -1 if it is the opposite.
  [[nodiscard]] double sign_of(const BrepSurface& surface, const Indices& triangles) const {
    double sum = 0;
    for (const std::size_t k : triangles) {
      sum += facets[k].area() *
             facets[k].normal.dot(offset_from(surface, facets[k].centroid()).normal);
    }
    return sum < 0 ? -1 : 1;
  }

  [[nodiscard]] bool all_lie_on(const BrepSurface& surface, const Indices& triangles,
                                double near) const {
    const double sign = sign_of(surface, triangles);
    return std::ranges::all_of(triangles,
                               [&](std::size_t k) { return lies_on(surface, sign, k, near); });
  }

 private:
  /// Its widest triangle comes first. The plane follows the mean normal as it grows.
  void add_flat(std::size_t seed) {
    flat_of[seed] = flats.size();
    Indices& flat = flats.emplace_back(1, seed);
    Vector3 sum = facets[seed].area() * facets[seed].normal;
    Vector3 centre = facets[seed].centroid();
    for (std::size_t k = 0; k < flat.size(); ++k) {
      for (Index side = 0; side < 3; ++side) {
        const Facet& facet = facets[beside(3 * static_cast<Index>(flat[k]) + side)];
        const auto is_near = [&](const Vector3& corner) {
          return std::abs(sum.dot(corner - centre)) <= exact * sum.norm();
        };
        if (flat_of[facet.number] == no_position && std::ranges::all_of(facet.corners, is_near) &&
            (facet.normal.dot(sum) > 0.9999 * sum.norm() || facet.incircle().radius < exact)) {
          flat_of[facet.number] = flat_of[seed];
          flat.push_back(facet.number);
          sum += facet.area() * facet.normal;
          centre += facet.area() / sum.norm() * (facet.centroid() - centre);
        }
      }
    }
  }
};

}  // namespace sinew::detail::brep
