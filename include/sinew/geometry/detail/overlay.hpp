#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "sinew/geometry/detail/delaunay.hpp"
#include "sinew/geometry/detail/snap_rounding.hpp"

namespace sinew::detail {

/// Shapes in the plane z = 0, laid over each other: a triangulation in which each triangle is
/// wholly within or without each shape. Its vertices lie on a grid, where every decision is exact.
class Overlay {
 public:
  /// Which shapes cover each triangle.
  struct Covers {
    std::vector<Indices> sets;   ///< Of labels, ascending.
    std::vector<Index> of_face;  ///< A position in `sets`.

    [[nodiscard]] const Indices& operator[](Index face) const { return sets[of_face[face]]; }
  };

  /// The spacing of the grid for a box: a power of two, so that round numbers stay round.
  static double step_for(const Box& bounds) {
    return std::exp2(
        std::ceil(std::log2(bounds.sizes().head<2>().maxCoeff() / (Delaunay::unit - 4))));
  }

  /// All that is drawn, now or later, must be within the bounds. What is within `snap` is joined;
  /// that must be two steps or more.
  Overlay(Drawing drawing, const Box& bounds, double snap, const ExecutorView& executor)
      : step_(step_for(bounds)), corner_((bounds.min() / step_).array().floor() * step_) {
    corner_.z() = 0;
    std::ranges::for_each(drawing.points, [&](Vector3& point) { point = to_grid(point); });
    drawing = SnapRounding::of(std::move(drawing), snap / step_, executor);
    std::vector<Index> vertices(drawing.points.size());
    for (const std::size_t k : insertion_order(drawing.points)) {
      vertices[k] = delaunay_.insert({drawing.points[k].x(), drawing.points[k].y()});
    }
    for (const Drawing::Line& line : drawing.lines) {
      add_line(vertices[line.from], vertices[line.to], line.label);
    }
    delaunay_.relax();
  }

  /// It must be clear of every line.
  Index add_point(const Vector3& point) {
    const Vector3 place = to_grid(point);
    return delaunay_.insert({place.x(), place.y()});
  }

  /// It must be clear of every line too.
  void add_loop(const Path& loop, Index label) {
    std::vector<Index> vertices(loop.size());
    std::ranges::transform(loop, vertices.begin(), [&](const Vector3& p) { return add_point(p); });
    for (std::size_t k = 0; k < loop.size(); ++k) {
      add_line(vertices[k], vertices[(k + 1) % loop.size()], label);
    }
  }

  /// The triangles are anticlockwise, but for face 0, which closes them far outside.
  [[nodiscard]] const HalfEdges& edges() const { return delaunay_.edges(); }

  [[nodiscard]] Vector3 point(Index vertex) const {
    return corner_ + step_ * Vector3(delaunay_.point(vertex)[0], delaunay_.point(vertex)[1], 0);
  }

  /// Spreads from outside: to cross a border is to enter or leave its shape.
  [[nodiscard]] Covers covers() const {
    Covers covers{{Indices()}, std::vector(edges().face_count(), no_index)};
    covers.of_face[0] = 0;
    for (std::vector<Index> open = {0}; !open.empty();) {
      const Index face = open.back();
      open.pop_back();
      for (Index h = 3 * face; h < 3 * face + 3; ++h) {
        const Index other = edges().twin(h) / 3;
        if (covers.of_face[other] != no_index) {
          continue;
        }
        open.push_back(other);
        const Index border = numbers_.find(edges().origin(h), edges().head(h));
        covers.of_face[other] =
            border == no_index ? covers.of_face[face] : static_cast<Index>(covers.sets.size());
        if (border != no_index) {
          covers.sets.push_back(sum_modulo_2(covers[face], borders_[border]));
        }
      }
    }
    return covers;
  }

 private:
  [[nodiscard]] Vector3 to_grid(const Vector3& point) const {
    return {(point.x() - corner_.x()) / step_, (point.y() - corner_.y()) / step_, 0};
  }

  /// In rounds that each take eight times as many, along a Z-order curve; after Amenta, Choi and
  /// Rote. So there are few flips, and each point is near the one before.
  static Indices insertion_order(const Path& points) {
    std::vector<std::pair<int, std::uint64_t>> keys;
    keys.reserve(points.size());
    for (const Vector3& point : points) {
      std::uint64_t place = 0;
      for (unsigned bit = 0; bit < 23; ++bit) {
        place |= (static_cast<std::uint64_t>(point.x()) >> bit & 1U) << (2 * bit);
        place |= (static_cast<std::uint64_t>(point.y()) >> bit & 1U) << (2 * bit + 1);
      }
      keys.emplace_back(-std::countl_zero((keys.size() + 1) * 0x9E3779B97F4A7C15U) / 3, place);
    }
    return ascending_order(keys);
  }

  void add_line(Index from, Index to, Index label) {
    const std::vector<Index> chain = delaunay_.constrain(from, to);
    for (std::size_t k = 1; k < chain.size() && label != no_index; ++k) {
      const auto [number, is_new] =
          numbers_.insert(chain[k - 1], chain[k], static_cast<Index>(borders_.size()));
      borders_.resize(borders_.size() + (is_new ? 1 : 0));
      borders_[number] = sum_modulo_2(borders_[number], {label});
    }
  }

  double step_;
  Vector3 corner_;
  Delaunay delaunay_{Delaunay::unit};
  EdgeMap numbers_;               ///< Of the edges that are borders.
  std::vector<Indices> borders_;  ///< The labels of each.
};

}  // namespace sinew::detail
