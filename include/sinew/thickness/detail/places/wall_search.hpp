#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/polygon.hpp"
#include "sinew/thickness/detail/places/thin_piece.hpp"

namespace sinew::detail {

/// Finds where a triangle has another opposite it, within a depth along its normal. The depth is
/// linear over the part of the other that lies beneath it, and so is least at a corner of that. A
/// ridge may lie opposite too, though its sides do not, as in a triangular post. It is for one
/// thread.
class WallSearch {
 public:
  /// Two faces are opposite if the cosine between their normals is at most `cosine`. The pieces of
  /// a triangle that is smaller than `grain` are taken as one. The solid must outlive this.
  WallSearch(const FacetSolid& solid, double limit, double cosine, double grain)
      : solid_(&solid), limit_(limit), cosine_(std::min(cosine, -0.01) + 1e-9), grain_(grain) {}

  void add_pieces(const Facet& source, double most_error, std::vector<ThinPiece>& pieces) {
    const double slack = solid_->error(source.number) + most_error;
    const std::array<HalfSpace, 5> prism = prism_under(source, slack);
    const std::size_t first = pieces.size();
    const double leaning = std::max(cosine_, ridge_cosine);
    const auto may_oppose = [&](const NormalCone& cone) {
      return cone.least_along(source.normal) <= leaning;
    };
    solid_->tree().for_each_within(
        prism,
        [&](const Facet& target) {
          if (source.normal.dot(target.normal) <= leaning) {
            add_piece(source, target, pieces);
          }
        },
        may_oppose);
    if (pieces.size() > first && source.side_lengths().maxCoeff() < grain_) {
      merge_from(first, pieces);
    }
  }

 private:
  /// Seen from a triangle's longest side, one of the others is turned by 120 degrees or more.
  static constexpr double ridge_cosine = -0.45;

  /// Leaves of the polygon only its deepest side, and tells whether the solid has a ridge there
  /// that lies opposite the source.
  bool keep_ridge(const Facet& source, const Facet& target) {
    const auto depth_of = [&](std::size_t k) {
      return -source.height_of((polygon_[k] + polygon_[(k + 1) % polygon_.size()]) / 2);
    };
    std::size_t k = 0;
    for (std::size_t other = 1; other < polygon_.size(); ++other) {
      k = depth_of(other) > depth_of(k) ? other : k;
    }
    const double depth = depth_of(k);
    polygon_ = Path{polygon_[k], polygon_[(k + 1) % polygon_.size()]};
    const Vector3 aside = target.normal - target.normal.dot(source.normal) * source.normal;
    bool is_ridge = false;
    solid_->tree().for_each_hit(
        mean_point(polygon_) + depth * (0.2 * source.normal - 0.01 * aside), -source.normal,
        0.2 * depth, [&](const Facet& other, double /*distance*/) {
          is_ridge = is_ridge ||
                     (other.normal.dot(aside) < 0 &&
                      (other.normal + target.normal).normalized().dot(source.normal) <= cosine_);
        });
    return is_ridge;
  }

  [[nodiscard]] std::array<HalfSpace, 5> prism_under(const Facet& facet, double slack) const {
    const auto& [a, b, c] = facet.corners;
    const Vector3& up = facet.normal;
    return {{{a, (b - a).cross(up)},
             {b, (c - b).cross(up)},
             {c, (a - c).cross(up)},
             {a + slack * up, up},
             {a - (limit_ + slack) * up, -up}}};
  }

  void add_piece(const Facet& source, const Facet& target, std::vector<ThinPiece>& pieces) {
    const double slack = solid_->error(source.number) + solid_->error(target.number);
    polygon_.assign(target.corners.begin(), target.corners.end());
    for (const HalfSpace& side : prism_under(source, slack)) {
      clip_polygon(polygon_, side, spare_);
    }
    const double area = -area_normal(polygon_).dot(source.normal) / 2;
    if (polygon_.size() < 3 || area <= 1e-3 * solid_->rounding() * diameter(polygon_)) {
      return;
    }
    if (source.normal.dot(target.normal) > cosine_ && !keep_ridge(source, target)) {
      return;
    }
    const auto up_from = [&](const Vector3& point) -> Crossing {
      const double depth = -source.height_of(point);
      return {point + depth * source.normal, -source.normal, depth};
    };
    const Crossing typical = up_from(mean_point(polygon_));
    const Vector3 highest = std::ranges::max(
        polygon_, {}, [&](const Vector3& point) { return source.height_of(point); });
    ThinPiece piece{up_from(highest), typical, source.number, target.number, {}, area};
    piece.least.length = std::max(0.0, piece.least.length);
    if (piece.least.length > (1 - 1e-6) * typical.length) {
      piece.least.from = typical.from;  // Between parallel faces, a corner is no better a place.
    }
    if (!is_solid(piece, slack)) {
      return;
    }
    for (const Vector3& corner : polygon_) {
      piece.outline.push_back(up_from(corner).middle());
    }
    pieces.push_back(std::move(piece));
  }

  /// Whether the way between the two triangles runs through the solid.
  [[nodiscard]] bool is_solid(ThinPiece& piece, double slack) const {
    const double tolerance = solid_->facets().tolerance;
    Crossing& typical = piece.typical;
    if (slack > tolerance && typical.length < 2 * slack) {
      typical = settled(*solid_, piece, typical);
      return typical.length > tolerance;
    }
    return typical.length > tolerance &&
           solid_->room(typical.from + 1e-3 * typical.length * typical.way, typical.way,
                        0.998 * typical.length) >= 0.99 * typical.length;
  }

  static void merge_from(std::size_t first, std::vector<ThinPiece>& pieces) {
    ThinPiece& kept = pieces[first];
    double area = 0;
    double largest = 0;
    for (std::size_t k = first; k < pieces.size(); ++k) {
      area += pieces[k].area;
      if (pieces[k].area > largest) {
        largest = pieces[k].area;
        kept.typical = pieces[k].typical;
      }
      if (pieces[k].least.length < kept.least.length) {
        kept.least = pieces[k].least;
        kept.target = pieces[k].target;
      }
    }
    kept.area = area;
    kept.outline = Path{kept.typical.middle()};
    pieces.resize(first + 1);
  }

  const FacetSolid* solid_;
  double limit_;
  double cosine_;
  double grain_;
  Path polygon_;
  Path spare_;
};

}  // namespace sinew::detail
