#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <numeric>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/self_crossing.hpp"
#include "sinew/spline/detail/brep/cover.hpp"

// Corrects the faces once the whole mesh is covered.

namespace sinew::detail::brep {

/// Where faces are tangent, a small triangle of one may have been taken by the other. This gives
/// each to the neighbour that its corners are much nearer to.
inline void trade_scraps(const Part& part, std::vector<Region>& regions) {
  Indices face_of(part.facets.size());
  for (std::size_t face = 0; face < regions.size(); ++face) {
    std::ranges::for_each(regions[face].triangles, [&](std::size_t k) { face_of[k] = face; });
  }
  const auto miss = [&](std::size_t triangle, std::size_t face) {
    const auto& corners = part.facets[triangle].corners;
    return mean_miss(regions[face].surface, {corners.begin(), corners.end()});
  };
  for (bool has_traded = true; has_traded;) {
    has_traded = false;
    for (Index h = 0; h < part.edges.size(); ++h) {
      const auto [own, other] = std::pair(face_of[h / 3], face_of[part.beside(h)]);
      const BrepSurface& surface = regions[other].surface;
      if (own != other && surface.kind != SurfaceKind::spline && !part.is_sharp(h) &&
          miss(h / 3, own) > 3 * miss(h / 3, other) + part.exact / 100 &&
          part.all_lie_on(surface, {h / 3}, part.exact / 5)) {
        face_of[h / 3] = other;
        has_traded = true;
      }
    }
  }
  Indices all(face_of.size());
  std::iota(all.begin(), all.end(), 0);
  const std::vector<Region> old = std::exchange(regions, {});
  std::vector<Indices> pieces =
      part.pieces(all, [&](Index h) { return face_of[h / 3] == face_of[part.beside(h)]; });
  std::ranges::stable_sort(pieces, {}, [&](const Indices& piece) { return face_of[piece[0]]; });
  for (Indices& piece : pieces) {
    const std::size_t face = face_of[piece[0]];
    regions.push_back({std::move(piece), old[face].surface});
  }
}

/// The triangles that cross another, or are turned over, on the faces but not in the mesh.
inline Indices spoilt_triangles(const Part& part, const Mesh& moved, const Indices& crossed_before,
                                const ExecutorView& executor) {
  Indices spoilt = crossing_triangles(moved, executor);
  for (const Facet& facet : part.facets) {
    const bool is_turned = facet_of(moved, facet.number).normal.dot(facet.normal) < 0.5;
    spoilt.insert(spoilt.end(), is_turned && facet.incircle().radius > part.exact ? 1 : 0,
                  facet.number);
  }
  std::erase_if(spoilt, [&](std::size_t k) { return contains(crossed_before, k); });
  return spoilt;
}

/// Covers the faces at the corners of some triangles again, more closely. Returns whether any could
/// be.
inline bool tighten(const Part& part, const Indices& face_of, const Indices& triangles,
                    double share, std::vector<Region>& regions) {
  std::vector<bool> is_loose(regions.size());
  part.for_each_side(triangles, [&](Index side) {
    part.edges.for_each_around(part.edges.origin(side), [&](Index h) {
      const Offset offset =
          offset_from(regions[face_of[h / 3]].surface, part.facets[h / 3].corners[h % 3]);
      is_loose[face_of[h / 3]] = is_loose[face_of[h / 3]] || std::abs(offset.distance) > part.exact;
    });
  });
  std::vector<Region> old = std::exchange(regions, {});
  for (std::size_t k = 0; k < old.size(); ++k) {
    std::ranges::move(
        is_loose[k] ? cover_piece(part, old[k].triangles, share) : std::vector{std::move(old[k])},
        std::back_inserter(regions));
  }
  return std::ranges::count(is_loose, true) > 0;
}

/// Replaces some faces by the mesh's own flats, or a large one at first by its halves. If that has
/// not helped, or the face is flat already, its neighbours go too. Returns whether any face
/// changed.
inline bool give_up(const Part& part, const Indices& face_of, const Indices& faulty, int round,
                    std::vector<Region>& regions) {
  const auto flats_of = [&](std::size_t face) {
    return part.pieces(regions[face].triangles, [&](Index h) {
      return part.flat_of[h / 3] == part.flat_of[part.beside(h)];
    });
  };
  std::vector<bool> goes(regions.size());
  for (const std::size_t face : faulty) {
    goes[face] = true;
    if (round > 1 || flats_of(face).size() == 1) {
      part.for_each_side(regions[face].triangles,
                         [&](Index h) { goes[face_of[part.beside(h)]] = true; });
    }
  }
  std::vector<Region> kept;
  for (std::size_t face = 0; face < regions.size(); ++face) {
    const std::vector<Indices> flats = goes[face] ? flats_of(face) : std::vector<Indices>();
    if (flats.size() > 100 && round < 3) {
      std::ranges::sort(regions[face].triangles);
      for (Indices& half : halves_of(part, regions[face].triangles)) {
        std::ranges::move(cover_piece(part, std::move(half), 0.25), std::back_inserter(kept));
      }
    } else if (flats.size() > 1) {
      std::ranges::transform(flats, std::back_inserter(kept), [&](const Indices& flat) {
        return Region{flat, plane_of(part, flat)};
      });
    } else {
      kept.push_back(regions[face]);
    }
  }
  return std::exchange(regions, std::move(kept)).size() < regions.size();
}

}  // namespace sinew::detail::brep
