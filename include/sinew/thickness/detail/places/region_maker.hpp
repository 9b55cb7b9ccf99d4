#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/indices.hpp"
#include "sinew/thickness/detail/angles.hpp"
#include "sinew/thickness/detail/places/surroundings.hpp"

namespace sinew::detail {

/// Makes a region of pieces that lie together: a wall or a neck if any of them is one. The tips and
/// details among them are another, unless they are hardly thinner.
class RegionMaker {
 public:
  using Pieces = std::span<const ThinPiece* const>;

  /// The solid must outlive this.
  RegionMaker(const FacetSolid& solid, double limit) : solid_(&solid), limit_(limit) {}

  [[nodiscard]] std::vector<ThinRegion> regions_of(std::vector<const ThinPiece*> pieces) const {
    std::ranges::stable_sort(
        pieces, {}, [&](const ThinPiece* piece) { return piece->least.length + error_of(*piece); });
    const auto first_wall =
        std::ranges::find_if(pieces, [&](const ThinPiece* piece) { return bears(*piece); });
    const std::optional<ThinRegion> wall = region_of({first_wall, pieces.end()}, true);
    const std::optional<ThinRegion> lesser = region_of({pieces.begin(), first_wall}, false);
    std::vector<ThinRegion> regions;
    if (lesser && (!wall || lesser->thinnest.radius < 0.95 * wall->thinnest.radius)) {
      regions.push_back(*lesser);
    }
    if (wall) {
      regions.push_back(*wall);
    }
    return regions;
  }

 private:
  [[nodiscard]] double error_of(const ThinPiece& piece) const {
    return solid_->error(piece.source) + solid_->error(piece.target);
  }

  [[nodiscard]] PlaceKind kind_of(const ThinPiece& piece) const {
    return Surroundings(*solid_, piece.typical, limit_).kind();
  }

  [[nodiscard]] bool bears(const ThinPiece& piece) const { return is_structural(kind_of(piece)); }

  /// On the true boundary, among the first few hundred that the facets' errors leave in doubt.
  [[nodiscard]] std::pair<const ThinPiece*, Crossing> thinnest_of(Pieces pieces,
                                                                  bool must_bear) const {
    std::pair<const ThinPiece*, Crossing> best{nullptr, {.length = limit_}};
    const double tolerance = solid_->facets().tolerance;
    int tries = 0;
    for (const ThinPiece* piece : pieces) {
      if (piece->least.length - error_of(*piece) >= best.second.length || ++tries > 200 ||
          (must_bear && piece != pieces.front() && !bears(*piece))) {
        continue;
      }
      const bool is_exact =
          !solid_->facets().project || (piece->area > 0 && error_of(*piece) < 1e-9 * limit_);
      Crossing own = is_exact ? piece->least : settled(*solid_, *piece, piece->least);
      if (!is_exact && own.length <= tolerance) {
        // A wedge ends at nothing, and a neck's least may be at a side wall.
        const Crossing typical = settled(*solid_, *piece, piece->typical);
        if (typical.length <= tolerance) {
          continue;
        }
        own = piece->area > 0 ? own : typical;
      }
      if (own.length < best.second.length) {
        best = {piece, own};
      }
    }
    return best;
  }

  [[nodiscard]] std::optional<ThinRegion> region_of(Pieces pieces, bool is_wall) const {
    const auto [thinnest, way] = thinnest_of(pieces, is_wall);
    if (thinnest == nullptr) {
      return std::nullopt;
    }
    const Vector3 far_normal =
        thinnest->area > 0 ? facet_of(solid_->facets().mesh, thinnest->target).normal : way.way;
    ThinRegion region{{{way.middle(),
                        way.length / 2,
                        {way.from, -way.way, solid_->face_of(thinnest->source)},
                        {way.to(), far_normal, solid_->face_of(thinnest->target)}},
                       degrees_between(-way.way, far_normal),
                       true},
                      0,
                      {},
                      kind_of(*thinnest)};
    const ThinPiece* widest = thinnest;
    for (const ThinPiece* piece : pieces) {
      region.area += piece->least.length < limit_ ? piece->area : 0;
      region.faces.insert(region.faces.end(),
                          {solid_->face_of(piece->source), solid_->face_of(piece->target)});
      widest = piece->area > widest->area && piece->typical.length < 1.1 * thinnest->typical.length
                   ? piece
                   : widest;
    }
    sort_unique(region.faces);
    // A wall's corner may look like a neck, and its largest piece does not.
    if (region.kind == PlaceKind::neck && kind_of(*widest) == PlaceKind::wall) {
      region.kind = PlaceKind::wall;
    }
    return region;
  }

  const FacetSolid* solid_;
  double limit_;
};

}  // namespace sinew::detail
