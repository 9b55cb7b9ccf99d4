#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <bitset>
#include <cstddef>
#include <cstdint>
#include <set>
#include <vector>

#include "sinew/skeleton/simplex.hpp"

/// An oracle that shares nothing with the library's method: the Betti numbers of up to ten
/// simplices with small whole coordinates, from their full nerve, in exact arithmetic.
namespace exact_nerve {

using Whole3 = Eigen::Matrix<std::int64_t, 3, 1>;
using Subset = unsigned;
inline constexpr std::size_t subset_count = 1024;

/// The points x with normal . x <= offset.
struct HalfSpace {
  Whole3 normal;
  std::int64_t offset = 0;
};
using Polytope = std::vector<HalfSpace>;

/// Directions that include the normals of a simplex's facets, and those of its affine hull.
inline std::vector<Whole3> facet_directions(const std::vector<Whole3>& c) {
  if (c.size() == 1) {
    return {Whole3::UnitX(), Whole3::UnitY(), Whole3::UnitZ()};
  }
  const Whole3 u = c[1] - c[0];
  if (c.size() == 2) {
    return {u, u.cross(Whole3::UnitX()), u.cross(Whole3::UnitY()), u.cross(Whole3::UnitZ())};
  }
  const Whole3 v = c[2] - c[0];
  const Whole3 normal = u.cross(v);
  if (c.size() == 3) {
    return {normal, normal.cross(u), normal.cross(v), normal.cross(v - u)};
  }
  const Whole3 w = c[3] - c[0];
  return {normal, u.cross(w), v.cross(w), (v - u).cross(w - u)};
}

/// Empty if the simplex is degenerate.
inline Polytope polytope_of(const sinew::Simplex& simplex) {
  std::vector<Whole3> corners;
  for (const sinew::Vector3& corner : simplex.corners()) {
    corners.emplace_back(corner.cast<std::int64_t>());
  }
  const std::vector<Whole3> directions = facet_directions(corners);
  const bool is_flat = corners.size() == 4 && directions[0].dot(corners[3] - corners[0]) == 0;
  if (is_flat || directions[0].isZero()) {
    return {};
  }
  Polytope polytope;
  for (const Whole3& direction : directions) {
    std::set<std::int64_t> heights;
    for (const Whole3& corner : corners) {
      heights.insert(direction.dot(corner));
    }
    polytope.push_back({direction, *heights.rbegin()});
    polytope.push_back({-direction, -*heights.begin()});
  }
  return polytope;
}

/// The polytopes that hold the point where three planes meet, by Cramer's rule.
inline Subset holders(const std::vector<Polytope>& polytopes, const HalfSpace& a,
                      const HalfSpace& b, const HalfSpace& c) {
  const std::int64_t determinant = a.normal.dot(b.normal.cross(c.normal));
  if (determinant == 0) {
    return 0;
  }
  const Whole3 scaled = a.offset * b.normal.cross(c.normal) + b.offset * c.normal.cross(a.normal) +
                        c.offset * a.normal.cross(b.normal);
  const auto holds = [&](const HalfSpace& half) {
    const std::int64_t excess = half.normal.dot(scaled) - half.offset * determinant;
    return determinant > 0 ? excess <= 0 : excess >= 0;
  };
  Subset subset = 0;
  for (std::size_t k = 0; k < polytopes.size(); ++k) {
    if (std::all_of(polytopes[k].begin(), polytopes[k].end(), holds)) {
      subset |= 1U << k;
    }
  }
  return subset;
}

/// The non-empty sets of polytopes that have a point in common.
inline std::set<Subset> nerve(const std::vector<Polytope>& polytopes) {
  Polytope planes;
  for (const Polytope& polytope : polytopes) {
    planes.insert(planes.end(), polytope.begin(), polytope.end());
  }
  std::set<Subset> simplices;
  for (std::size_t i = 0; i < planes.size(); ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      for (std::size_t k = 0; k < j; ++k) {
        const Subset all = holders(polytopes, planes[i], planes[j], planes[k]);
        for (Subset some = all; some != 0; some = (some - 1) & all) {
          simplices.insert(some);
        }
      }
    }
  }
  return simplices;
}

/// The rank modulo 2 of the boundaries of the simplices with `size` vertices.
inline int boundary_rank(const std::set<Subset>& simplices, int size) {
  std::vector<std::bitset<subset_count>> basis(subset_count);
  int rank = 0;
  for (const Subset simplex : simplices) {
    if (size == 1 || std::popcount(simplex) != size) {
      continue;
    }
    std::bitset<subset_count> column;
    for (Subset rest = simplex; rest != 0; rest &= rest - 1) {
      column.set(simplex ^ std::bit_floor(rest ^ (rest - 1)));
    }
    for (std::size_t row = 0; row < subset_count; ++row) {
      if (column[row] && basis[row].none()) {
        basis[row] = column;
        ++rank;
      }
      if (column[row]) {
        column ^= basis[row];
      }
    }
  }
  return rank;
}

inline sinew::Betti betti(const std::vector<sinew::Simplex>& shapes) {
  std::vector<Polytope> polytopes(shapes.size());
  std::transform(shapes.begin(), shapes.end(), polytopes.begin(), polytope_of);
  const std::set<Subset> simplices = nerve(polytopes);
  const auto number = [&](int size) {
    const auto count = std::count_if(simplices.begin(), simplices.end(), [&](Subset simplex) {
      return std::popcount(simplex) == size;
    });
    return static_cast<int>(count) - boundary_rank(simplices, size) -
           boundary_rank(simplices, size + 1);
  };
  return {number(1), number(2), number(3)};
}

}  // namespace exact_nerve
