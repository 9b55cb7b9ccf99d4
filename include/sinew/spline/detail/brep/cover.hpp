#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <queue>
#include <tuple>
#include <utility>
#include <vector>

#include "sinew/core/executor.hpp"
#include "sinew/spline/detail/brep/sheet.hpp"

// Gives surfaces to the triangles that are on no exact curved one.

namespace sinew::detail::brep {

/// Whether an edge is sharp, or lies between triangles so wide that no smooth surface is near both.
inline bool is_crease(const Part& part, Index h) {
  const double length = part.facets[h / 3].side(h % 3).norm();
  const double width =
      2 * std::min(part.facets[h / 3].area(), part.facets[part.beside(h)].area()) / length;
  return part.is_sharp(h) || std::acos(std::min(part.cosine(h), 1.0)) * width / 8 > part.tolerance;
}

/// How near the corners of some triangles must be to a surface that they were not computed on. A
/// narrow face gets less, so that it keeps its shape however small it is.
inline double nearness_for(const Part& part, const Indices& sorted) {
  double rim = 0;
  part.for_each_side(sorted, [&](Index h) {
    rim += contains(sorted, part.beside(h)) ? 0 : part.facets[h / 3].side(h % 3).norm();
  });
  return std::clamp(0.02 * part.area(sorted) / rim, part.exact, part.tolerance / 4);
}

/// The simplest surface that is within the tolerance of some triangles.
inline std::optional<BrepSurface> any_surface(const Part& part, const Indices& triangles,
                                              double near) {
  BrepSurface plane = plane_of(part, triangles);
  const auto is_with_first = [&](std::size_t k) {
    return part.flat_of[k] == part.flat_of[triangles[0]];
  };
  if (std::ranges::all_of(triangles, is_with_first) ||
      part.all_lie_on(plane, triangles, near / 2)) {
    return plane;
  }
  for (const SurfaceKind kind : curved_kinds) {
    if (std::optional<BrepSurface> surface =
            fit_analytic(kind, part, triangles, std::max(near / 2, part.exact))) {
      return surface;
    }
  }
  return SheetFit::of(part, triangles, near);
}

/// Two connected groups of triangles, each grown by nearness to one normal; after Cohen-Steiner,
/// Alliez and Desbrun. The triangles must be sorted.
inline std::array<Indices, 2> halves_of(const Part& part, const Indices& triangles) {
  const auto normal = [&](std::size_t k) {
    return part.facets[part.flats[part.flat_of[k]][0]].normal;
  };
  const auto most_along = [&](const Indices& among, const Vector3& way) {
    return std::ranges::max(among, {}, [&](std::size_t k) { return normal(k).dot(way); });
  };
  std::array<std::size_t, 2> seeds{};
  seeds[0] = most_along(triangles, -plane_of(part, triangles).axis);
  seeds[1] = most_along(triangles, -normal(seeds[0]));
  seeds[1] = seeds[1] == seeds[0] ? triangles[triangles[0] == seeds[0] ? 1 : 0] : seeds[1];
  std::array<Vector3, 2> ways = {normal(seeds[0]), normal(seeds[1])};
  std::array<Indices, 2> halves;
  for (int round = 0; round < 5; ++round) {
    using Offer = std::tuple<double, std::size_t, std::size_t>;
    std::priority_queue<Offer> offers({}, {{2, seeds[0], 0}, {2, seeds[1], 1}});
    std::vector<bool> is_taken(triangles.size());
    for (halves = {}; !offers.empty();) {
      const auto [merit, triangle, half] = offers.top();
      offers.pop();
      if (!contains(triangles, triangle) || is_taken[place_in(triangles, triangle)]) {
        continue;
      }
      is_taken[place_in(triangles, triangle)] = true;
      halves.at(half).push_back(triangle);
      for (Index k = 0; k < 3; ++k) {
        const Index h = 3 * static_cast<Index>(triangle) + k;
        const double penalty = part.is_sharp(h) ? 3 : 0;
        offers.emplace(normal(part.beside(h)).dot(ways.at(half)) - penalty, part.beside(h), half);
      }
    }
    for (std::size_t half = 0; half < 2; ++half) {
      ways.at(half) = plane_of(part, halves.at(half)).axis;
      seeds.at(half) = most_along(halves.at(half), ways.at(half));
    }
  }
  return halves;
}

/// Halves a connected set of triangles until each piece has a surface, within a share of the usual
/// nearness.
inline std::vector<Region> cover_piece(const Part& part, Indices whole, double share) {
  std::vector<Region> regions;
  for (std::vector<Indices> open = {std::move(whole)}; !open.empty();) {
    Indices triangles = std::move(open.back());
    open.pop_back();
    std::ranges::sort(triangles);
    if (std::optional<BrepSurface> surface = any_surface(
            part, triangles, std::max(share * nearness_for(part, triangles), part.exact))) {
      regions.push_back({std::move(triangles), std::move(*surface)});
    } else {
      std::ranges::move(halves_of(part, triangles), std::back_inserter(open));
    }
  }
  return regions;
}

/// In a smooth piece, the flats that are planes of the design: all, if there are only a few, or
/// else those that are far larger than the facets around them.
inline Indices true_planes(const Part& part, const Indices& piece) {
  Indices flats = renamed(piece, part.flat_of);
  sort_unique(flats);
  std::vector<double> areas(flats.size());
  std::ranges::transform(flats, areas.begin(),
                         [&](std::size_t flat) { return part.area(part.flats[flat]); });
  const double usual = areas[ascending_order(areas)[3 * areas.size() / 4]];
  const double least = flats.size() <= 4 ? 0 : std::max(15 * usual, 0.01 * part.area(piece));
  std::erase_if(flats, [&](std::size_t flat) { return part.area(part.flats[flat]) < least; });
  return flats;
}

/// Drops the regions that only happen to fit: small ones that blend into a free piece on most of
/// their border.
inline void drop_islands(const Part& part, const std::vector<Indices>& pieces,
                         std::vector<Region>& regions) {
  std::vector<double> areas(part.facets.size());  // Of the piece that each triangle is in.
  for (const Indices& piece : pieces) {
    const double area = part.area(piece);
    std::ranges::for_each(piece, [&](std::size_t k) { areas[k] = area; });
  }
  std::erase_if(regions, [&](Region& region) {
    std::ranges::sort(region.triangles);
    const double area = part.area(region.triangles);
    double surplus = 0;
    part.for_each_side(region.triangles, [&](Index h) {
      if (!contains(region.triangles, part.beside(h))) {
        const bool blends = !is_crease(part, h) && areas[part.beside(h)] > 5 * area;
        surplus += (blends ? 1.1 : -1) * part.facets[h / 3].side(h % 3).norm();
      }
    });
    return surplus > 0;
  });
}

/// Adds regions until every triangle is in one.
inline void cover_rest(const Part& part, std::vector<Region>& regions,
                       const ExecutorView& executor) {
  const auto pieces_left = [&] {
    std::vector<bool> is_taken(part.facets.size());
    for (const Region& region : regions) {
      std::ranges::for_each(region.triangles, [&](std::size_t k) { is_taken[k] = true; });
    }
    Indices rest;
    for (std::size_t k = 0; k < is_taken.size(); ++k) {
      rest.insert(rest.end(), is_taken[k] ? 0 : 1, k);
    }
    return part.pieces(std::move(rest), [&](Index h) { return !is_crease(part, h); });
  };
  for (const Indices& piece : pieces_left()) {
    for (const std::size_t flat : true_planes(part, piece)) {
      regions.push_back({part.flats[flat], plane_of(part, part.flats[flat])});
    }
  }
  drop_islands(part, pieces_left(), regions);
  const std::vector<Indices> pieces = pieces_left();
  std::vector<std::vector<Region>> found(pieces.size());
  executor.for_each(pieces.size(),
                    [&](std::size_t k) { found[k] = cover_piece(part, pieces[k], 1); });
  for (std::vector<Region>& some : found) {
    std::ranges::move(some, std::back_inserter(regions));
  }
}

}  // namespace sinew::detail::brep
