#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "sinew/spline/refine.hpp"
#include "sinew/thickness/detail/nurbs/piece.hpp"

namespace sinew::detail::nurbs {

/// The box round some points whose first axis runs `along`, and whose second is nearest `across`.
inline OrientedBox box_around(std::span<const Vector3> points, const Vector3& along,
                              const Vector3& across) {
  const Vector3 first = along.norm() > 0 ? along.normalized() : Vector3(1, 0, 0);
  const Vector3 normal = first.cross(across);
  const bool has_plane = normal.norm() > 1e-3 * across.norm();
  const Vector3 third = has_plane ? normal.normalized() : first.unitOrthogonal();
  OrientedBox box{.centre = points.front()};
  box.axes << first, third.cross(first), third;
  Box local;
  for (const Vector3& point : points) {
    local.extend(box.to_local(point));
  }
  box.centre = box.to_world(local.center());
  box.half = local.sizes() / 2;
  return box;
}

/// How far a polygon turns, as the greatest 1 - cosine between its first leg and another. Legs no
/// longer than `least` have no direction.
class Turning {
 public:
  explicit Turning(double least) : least_(least) {}

  void add(const Vector3& leg) {
    const double length = leg.norm();
    if (length > least_) {
      first_ = has_first_ ? first_ : Vector3(leg / length);
      has_first_ = true;
      amount_ = std::max(amount_, 1 - first_.dot(leg) / length);
    }
  }

  [[nodiscard]] double amount() const { return amount_; }

 private:
  double least_;
  Vector3 first_ = Vector3::Zero();
  bool has_first_ = false;
  double amount_ = 0;
};

/// Cuts a face and its trimming curves into pieces, by halving wherever they turn too far.
class Cutter {
 public:
  /// Appends to `pieces`. Detail below `resolution` is no reason to cut.
  static void cut(const Face& face, std::size_t index, double resolution,
                  std::vector<Piece>& pieces) {
    Cutter cutter(face, index, resolution, pieces);
    cutter.cut_surface();
    for (std::size_t curve = 0; curve < face.region.curves().size(); ++curve) {
      cutter.cut_arc(curve, {0, 1}, max_arc_halvings);
    }
  }

 private:
  static constexpr double max_turning = 0.03;  ///< 14 degrees.
  static constexpr int max_patch_halvings = 10;
  static constexpr int max_arc_halvings = 14;

  Cutter(const Face& face, std::size_t index, double resolution, std::vector<Piece>& pieces)
      : face_(&face), index_(index), resolution_(resolution), pieces_(&pieces) {}

  static bool can_halve(const Range& range) {
    return range.width() > 1e-12 * std::abs(range.middle());
  }

  /// How far the legs of a Bézier net turn, both kinds of them, on the way along one direction.
  [[nodiscard]] double turning(const NurbsSurface& patch, std::size_t direction) const {
    const auto point = [&](std::size_t along, std::size_t across) -> const Vector3& {
      return patch.points[direction == 0 ? patch.index(along, across) : patch.index(across, along)];
    };
    double most = 0;
    for (std::size_t across = 0; across < patch.bases[1 - direction].size(); ++across) {
      Turning rail(resolution_);
      Turning rungs(resolution_);
      for (std::size_t along = 0; along < patch.bases[direction].size(); ++along) {
        if (along > 0) {
          rail.add(point(along, across) - point(along - 1, across));
        }
        if (across > 0) {
          rungs.add(point(along, across) - point(along, across - 1));
        }
      }
      most = std::max({most, rail.amount(), rungs.amount()});
    }
    return most;
  }

  void cut_surface() {
    const std::vector<double> us = face_->surface.bases[0].breaks();
    const std::vector<double> vs = face_->surface.bases[1].breaks();
    for (std::size_t i = 1; i < us.size(); ++i) {
      const NurbsSurface strip = part_of(face_->surface, 0, {us[i - 1], us[i]});
      for (std::size_t j = 1; j < vs.size(); ++j) {
        cut_patch(part_of(strip, 1, {vs[j - 1], vs[j]}), max_patch_halvings);
      }
    }
  }

  void cut_patch(const NurbsSurface& patch, int halvings) {
    const std::array<Range, 2> domain = {patch.bases[0].domain(), patch.bases[1].domain()};
    const bool is_cut = face_->region.may_cut(domain[0], domain[1]);
    if (!is_cut && !face_->contains({domain[0].middle(), domain[1].middle()})) {
      return;
    }
    const std::array<double, 2> turns = {turning(patch, 0), turning(patch, 1)};
    const std::size_t direction = turns[0] >= turns[1] ? 0 : 1;
    const Range& range = domain[direction];
    if (halvings == 0 || turns[direction] <= max_turning || !can_halve(range)) {
      add_patch(patch, is_cut);
      return;
    }
    cut_patch(part_of(patch, direction, {range.lower, range.middle()}), halvings - 1);
    cut_patch(part_of(patch, direction, {range.middle(), range.upper}), halvings - 1);
  }

  void add_patch(const NurbsSurface& patch, bool is_cut) {
    Piece piece{.face = index_, .is_cut = is_cut};
    for (std::size_t direction = 0; direction < 2; ++direction) {
      // A knot itself belongs to the next span, which may lie beyond a crease.
      const Range range = patch.bases[direction].domain();
      piece.domain[direction] = {range.lower, std::nextafter(range.upper, range.lower)};
    }
    const auto& [u, v] = piece.domain;
    std::size_t count = 0;
    for (const double s : {u.lower, u.middle(), u.upper}) {
      for (const double t : {v.lower, v.middle(), v.upper}) {
        piece.samples[count++] = {
            {s, t}, face_->position({s, t}), !is_cut || face_->contains({s, t})};
      }
    }
    const Vector3 along_u = piece.samples[7].position - piece.samples[1].position;
    const Vector3 along_v = piece.samples[5].position - piece.samples[3].position;
    piece.box = along_u.norm() >= along_v.norm() ? box_around(patch.points, along_u, along_v)
                                                 : box_around(patch.points, along_v, along_u);
    pieces_->push_back(piece);
  }

  /// Whether an arc runs over so many knots that its samples could miss a whole wave.
  [[nodiscard]] bool crosses_many_knots(std::size_t curve, const Range& range) const {
    const Parameters from = face_->on_curve(curve, range.lower);
    const Parameters to = face_->on_curve(curve, range.upper);
    const auto crosses = [&](std::size_t direction) {
      const auto [low, high] = std::minmax(from[direction], to[direction]);
      return face_->span(direction, low).upper < face_->span(direction, high).lower;
    };
    return crosses(0) || crosses(1);
  }

  void cut_arc(std::size_t curve, const Range& range, int halvings) {
    Piece piece{.face = index_, .curve = curve, .domain = {range, Range{0, 0}}};
    std::array<Vector3, 9> points;
    Turning turning(resolution_);
    for (std::size_t k = 0; k < points.size(); ++k) {
      const double t = std::lerp(range.lower, range.upper, static_cast<double>(k) / 8);
      points[k] = face_->position(face_->on_curve(curve, t));
      piece.samples[k] = {{t, 0}, points[k]};
      turning.add(points[k] - points[k > 0 ? k - 1 : 0]);
    }
    if (halvings > 0 && (turning.amount() > max_turning || crosses_many_knots(curve, range))) {
      cut_arc(curve, {range.lower, range.middle()}, halvings - 1);
      cut_arc(curve, {range.middle(), range.upper}, halvings - 1);
      return;
    }
    // An arc has no control points in space. A parabola would bulge between these samples by a
    // 64th of its height, and the box allows for a quarter.
    piece.box = box_around(points, points[8] - points[0], points[4] - points[0]);
    piece.box.half += Vector3::Constant((piece.box.half.y() + piece.box.half.z()) / 2);
    pieces_->push_back(piece);
  }

  const Face* face_;
  std::size_t index_;
  double resolution_;
  std::vector<Piece>* pieces_;
};

}  // namespace sinew::detail::nurbs
