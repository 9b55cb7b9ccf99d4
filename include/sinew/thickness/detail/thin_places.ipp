#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <iterator>
#include <numbers>
#include <span>
#include <utility>
#include <vector>

#include "sinew/core/detail/config.hpp"
#include "sinew/geometry/detail/box_tree.hpp"
#include "sinew/thickness/detail/places/cell_groups.hpp"
#include "sinew/thickness/detail/places/neck_search.hpp"
#include "sinew/thickness/detail/places/region_maker.hpp"
#include "sinew/thickness/detail/places/wall_search.hpp"
#include "sinew/thickness/thin_places.hpp"

namespace sinew {
namespace detail {

/// Searches one solid, which must outlive it.
class PlaceSearch {
 public:
  PlaceSearch(const BoundaryFacets& facets, double thickness, const ThicknessOptions& options,
              const ExecutorView& executor)
      : solid_(facets),
        options_(&options),
        executor_(&executor),
        limit_(thickness - std::min(solid_.rounding() + 1e-6 * thickness, 1e-3 * thickness)),
        tolerance_(thickness - limit_),
        most_error_(facets.errors.empty() ? 0 : std::ranges::max(facets.errors)),
        cell_(std::max(std::min(thickness, solid_.bounds().diagonal().norm()) / 2,
                       solid_.bounds().diagonal().norm() / 400)) {}

  [[nodiscard]] double tolerance() const {
    return tolerance_ + 2 * most_error_ + solid_.facets().tolerance;
  }

  std::vector<ThinRegion> run() {
    const Mesh& mesh = solid_.facets().mesh;
    const WallSearch walls(solid_, limit_, std::cos(options_->wall_angle * std::numbers::pi / 180),
                           cell_);
    add_pieces(walls, mesh.triangles.size(), 0, [&](std::size_t k) { return facet_of(mesh, k); });
    const Creases creases(mesh);
    const NeckSearch necks(solid_, limit_);
    add_pieces(necks, creases.edges.size(), 1, [&](std::size_t k) { return creases.edges[k]; });
    add_pieces(necks, creases.vertices.size(), 2,
               [&](std::size_t k) { return creases.vertices[k]; });

    const std::vector<std::vector<const ThinPiece*>> groups = grouped();
    std::vector<std::vector<ThinRegion>> made(groups.size());
    executor_->for_each(groups.size(), [&](std::size_t k) {
      made[k] = RegionMaker(solid_, limit_).regions_of(groups[k]);
    });
    std::vector<ThinRegion> regions;
    for (std::vector<ThinRegion>& some : made) {
      std::ranges::move(some, std::back_inserter(regions));
    }
    return regions;
  }

 private:
  /// Each chunk of the sources gets its own copy of the search.
  template <std::copy_constructible Search, std::invocable<std::size_t> SourceAt>
  void add_pieces(const Search& search, std::size_t count, int stage, const SourceAt& source_at) {
    constexpr std::size_t chunk = 512;
    report(options_->monitor, "searching for thin places", stage / 3.0);
    const std::size_t first = chunks_.size();
    chunks_.resize(first + count / chunk + 1);
    executor_->for_chunks(count, chunk, [&](std::size_t begin, std::size_t end) {
      Search own = search;
      for (std::size_t k = begin; k < end; ++k) {
        own.add_pieces(source_at(k), most_error_, chunks_[first + begin / chunk]);
      }
    });
  }

  [[nodiscard]] std::vector<std::vector<const ThinPiece*>> grouped() const {
    std::vector<const ThinPiece*> all;
    CellGroups cells(solid_.bounds().min(), cell_);
    for (const std::vector<ThinPiece>& chunk : chunks_) {
      for (const ThinPiece& piece : chunk) {
        cells.add_polygon(all.size(), piece.outline);
        all.push_back(&piece);
      }
    }
    DisjointSets sets(all.size());
    std::move(cells).unite(sets);
    std::vector<std::vector<const ThinPiece*>> groups;
    Indices numbers(all.size());
    for (std::size_t k = 0; k < all.size(); ++k) {
      if (sets.find(k) == k) {
        numbers[k] = groups.size();
        groups.emplace_back();
      }
      groups[numbers[sets.find(k)]].push_back(all[k]);
    }
    return groups;
  }

  FacetSolid solid_;
  const ThicknessOptions* options_;
  const ExecutorView* executor_;
  double limit_;
  double tolerance_;
  double most_error_;
  double cell_;  ///< Places that are about this near are one.
  std::vector<std::vector<ThinPiece>> chunks_;
};

SINEW_INLINE ThinPlaces thin_places(std::span<const BoundaryFacets> solids, double thickness,
                                    const ThicknessOptions& options, const ExecutorView& executor) {
  require_positive("the least thickness", thickness);
  require_wall_angle(options.wall_angle);
  ThinPlaces places;
  try {
    for (const BoundaryFacets& facets : solids) {
      PlaceSearch search(facets, thickness, options, executor);
      std::ranges::move(search.run(), std::back_inserter(places.regions));
      places.tolerance = std::max(places.tolerance, search.tolerance());
    }
  } catch (const Stopped&) {
    return {};
  }
  std::ranges::stable_sort(places.regions, {},
                           [](const ThinRegion& region) { return region.thinnest.radius; });
  places.stopped = false;
  return places;
}

}  // namespace detail

SINEW_INLINE void mark_places(ThicknessMap& map, std::span<const ThinRegion> regions) {
  const detail::BoxTree tree(map.mesh.vertices);
  for (const ThinRegion& region : regions) {
    for (const BoundaryPoint& contact : {region.thinnest.first, region.thinnest.second}) {
      Ball ball{contact.position, is_structural(region.kind) ? 2 * map.spacing : 0};
      Thickness* nearest = nullptr;
      tree.for_each_in_ball(ball, [&](std::size_t k) {
        if (ball.radius > 0 && map.spheres[k].first.normal.dot(contact.normal) > 0) {
          ball.radius = (map.mesh.vertices[k] - ball.centre).norm();
          nearest = &map.spheres[k];
        }
      });
      if (nearest != nullptr && (!nearest->is_wall || region.thinnest.radius < nearest->radius)) {
        *nearest = region.thinnest;
      }
    }
    map.thinnest = is_structural(region.kind) ? std::min(map.thinnest, region.thinnest.thickness())
                                              : map.thinnest;
  }
}

}  // namespace sinew
