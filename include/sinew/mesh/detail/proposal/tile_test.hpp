#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <vector>

#include "sinew/mesh/detail/proposal/surface_point.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Proves triangles sound, in the sense of triangle_test.hpp, however large they are. Each is cut
/// into tiles, which are judged from the field's bounds about their centres.
class TileTest {
 public:
  /// The probe must outlive this.
  explicit TileTest(LevelProbe& probe) : probe_(&probe) {}

  /// A bound on the way along the flow from any point of a triangle to the surface, or infinity if
  /// none within the tolerance is proven.
  double error(const SurfacePoint& a, const SurfacePoint& b, const SurfacePoint& c) {
    const double tolerance =
        std::min({a.tolerance, b.tolerance, c.tolerance, 3 * std::max({a.room, b.room, c.room})});
    const double step = (a.step + b.step + c.step) / 3;
    const Vector3 first = a.vertex();
    const Vector3 second = b.vertex();
    const Vector3 third = c.vertex();
    const double ab = (second - first).squaredNorm();
    const double bc = (third - second).squaredNorm();
    const double ca = (first - third).squaredNorm();
    if (ab <= std::min(bc, ca)) {
      return error(first, second, third, tolerance, step);
    }
    return bc < ca ? error(second, third, first, tolerance, step)
                   : error(third, first, second, tolerance, step);
  }

  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }

 private:
  /// The base, from left to right, is the shortest side.
  double error(const Vector3& from, const Vector3& to, const Vector3& apex, double tolerance,
               double step) {
    const Vector3 base = to - from;
    const Vector3 rise = apex - (from + to) / 2;
    const Vector3 outward = base.cross(rise);
    if (!(outward.squaredNorm() > 1e-12 * square(rise.squaredNorm()))) {
      return infinity;
    }
    const double width = base.norm();
    const double height = rise.norm();
    const Ball frame{apex - rise / 2, std::sqrt((square(width) + square(height)) / 4 +
                                                std::abs(base.dot(rise)) / 2) +
                                          1.001 * tolerance};
    probe_->focus(frame, LevelProbe::Use::bounds);
    const double per_radius = 1 / frame.radius;
    const Vector3 along = base * (1 / width);
    const Vector3 normal = outward * (1 / outward.norm());
    const Vector3 up = normal.cross(along);
    axes_ = {floats(along), floats(up), floats(normal)};
    base_ = static_cast<float>(width * per_radius);
    rise_ = {static_cast<float>(rise.dot(along) * per_radius),
             static_cast<float>(rise.dot(up) * per_radius)};
    rounding_ = static_cast<float>(1e-6 + 8 * epsilon * frame.centre.lpNorm<1>() * per_radius);
    worst_ = Floats{};
    if (!judge_all(layout_for(static_cast<float>(width / step), static_cast<float>(height / step)),
                   floats(0.999 * tolerance * per_radius))) {
      return infinity;
    }
    float worst = 0;
    for (std::size_t lane = 0; lane < float_count; ++lane) {
      worst = std::max(worst, worst_[lane]);
    }
    return worst * frame.radius;
  }

  /// Tiles are given by their heights and their shares of the triangle's width, all from 0 to 1.
  struct Tiles {
    Floats low{};
    Floats tall{};
    Floats left{};
    Floats wide{};
  };

  struct Layout {
    std::array<std::size_t, 2> key{};
    std::vector<Tiles> tiles;
  };

  /// A tile that is to be cut up, and the longest way to the surface that is looked for from it.
  struct Failure {
    float low = 0;
    float tall = 0;
    float left = 0;
    float wide = 0;
    float reach = 0;
  };

  /// A point in the triangle's plane: x is along the base.
  struct Flat {
    Floats x;
    Floats y;
  };

  /// Rows, with as many tiles as fill the lanes. The base and the rise are given in steps. A few
  /// layouts serve most triangles, so they are kept.
  const std::vector<Tiles>& layout_for(float width, float height) {
    constexpr auto lanes = static_cast<float>(float_count);
    const float natural = std::min(height * std::max(1.F, width / 2 + 0.4F), 1e5F);
    const auto batches = static_cast<std::size_t>(std::max((natural - 1.5F) / lanes, 0.F)) + 1;
    const std::size_t all = batches * float_count;
    const auto rows = std::clamp<std::size_t>(
        static_cast<std::size_t>(
            std::min(height * std::sqrt(static_cast<float>(all) / natural) + 0.5F, 1e6F)),
        1, all);
    Layout& layout = layouts_[(rows + 13 * batches) % layouts_.size()];
    if (layout.key != std::array{rows, all}) {
      layout = {{rows, all}, rows_of(rows, all)};
    }
    return layout.tiles;
  }

  /// Each row has one tile. The others go where the triangle is wider than that.
  static std::vector<Tiles> rows_of(std::size_t rows, std::size_t all) {
    std::vector<Tiles> tiles(all / float_count);
    const auto count = static_cast<float>(rows);
    const auto spare = static_cast<float>(all - rows);
    const float wide_rows = count * std::max(1 - 0.7F / (2 * spare / count + 1.2F), 0.5F);
    for (std::size_t row = 0, first = 0; row < rows; ++row) {
      const float rest = std::max(1 - static_cast<float>(row + 1) / wide_rows, 0.F);
      const std::size_t end =
          row + 1 + static_cast<std::size_t>(std::lround(spare * (1 - rest * rest)));
      const float share = 1 / static_cast<float>(end - first);
      for (std::size_t k = first; k < end; ++k) {
        Tiles& some = tiles[k / float_count];
        some.low[k % float_count] = static_cast<float>(row) / count;
        some.tall[k % float_count] = 1 / count;
        some.left[k % float_count] = static_cast<float>(k - first) * share;
        some.wide[k % float_count] = share;
      }
      first = end;
    }
    return tiles;
  }

  bool judge_all(const std::vector<Tiles>& layout, Floats reach) {
    failures_.clear();
    for (const Tiles& tiles : layout) {
      if (!judge(tiles, reach)) {
        return false;
      }
    }
    for (std::size_t patience = 4 * layout.size() + 50; !failures_.empty(); --patience) {
      const int parts = float_count == 8 && failures_.size() == 1 ? 8 : 4;
      Tiles tiles;
      for (std::size_t first = 0; first < float_count; first += static_cast<std::size_t>(parts)) {
        cut_up(failures_.back(), parts, lane_numbers() - static_cast<int>(first), tiles, reach);
        failures_.pop_back();
      }
      if (patience == 0 || !judge(tiles, reach)) {
        return false;
      }
    }
    return true;
  }

  /// Into two columns, or one if it is tall. The parts go to the lanes whose `number` is not
  /// negative.
  void cut_up(const Failure& tile, int parts, FloatMask number, Tiles& tiles, Floats& reach) const {
    const float width = base_ * (1 - tile.low) * tile.wide;
    const int doublings = (rise_[1] + std::abs(rise_[0])) * tile.tall > 2.5F * width ? 0 : 1;
    const float tall = tile.tall / static_cast<float>(parts >> doublings);
    const float wide = tile.wide / static_cast<float>(1 << doublings);
    const FloatMask is_own = number >= 0;
    tiles = {is_own ? tile.low + tall * floats(number >> doublings) : tiles.low,
             is_own ? floats(tall) : tiles.tall,
             is_own ? tile.left + wide * floats(number & doublings) : tiles.left,
             is_own ? floats(wide) : tiles.wide};
    reach = is_own ? floats(tile.reach) : reach;
  }

  [[nodiscard]] Flat place(Floats height, Floats share) const {
    return {base_ * (1 - height) * (share - 0.5F) + rise_[0] * (height - 0.5F),
            rise_[1] * (height - 0.5F)};
  }

  /// Returns false unless each tile is proven, or fails only for its size.
  bool judge(const Tiles& tiles, Floats reach) {
    const Floats high = tiles.low + tiles.tall;
    const Floats right = tiles.left + tiles.wide;
    const Flat centre = place(tiles.low + tiles.tall / 2, tiles.left + tiles.wide / 2);
    std::array<Flat, 4> offsets = {place(tiles.low, tiles.left), place(tiles.low, right),
                                   place(high, tiles.left), place(high, right)};
    Floats squared{};
    for (Flat& offset : offsets) {
      offset = {offset.x - centre.x, offset.y - centre.y};
      squared = float_max(squared, offset.x * offset.x + offset.y * offset.y);
    }
    const Floats radius = float_sqrt(squared) + rounding_;
    const ExcessBounds& at =
        probe_->bound(centre.x * axes_[0] + centre.y * axes_[1], radius + reach);
    evaluations_ += float_count;
    const Extremes tile = extremes_of(at, offsets);

    const Floats way = way_from(at, tile, radius, reach);
    const FloatMask is_proven = (way < reach) & (tile.across > at.in_gradient(radius));
    worst_ = float_max(worst_, is_proven ? way : Floats{});
    unsigned failed = all_lanes & ~bits_of(is_proven);
    if (failed == 0) {
      return true;
    }
    // A thinner strut nearby spoils the bounds until the balls have shrunk away from it.
    const Floats slope = norm(at.gradient);
    const FloatMask is_hopeful = ((way_from(at, tile, radius / 3, reach) < reach) |
                                  (float_abs(at.value) < 0.4F * reach * slope)) &
                                 (-dot(at.gradient, axes_[2]) > 0.3F * slope);
    reach = float_min(2.5F * (tile.excess + at.noise[0]) / slope + radius / 8, reach);
    if ((failed & ~bits_of(is_hopeful)) != 0) {
      return false;
    }
    for (; failed != 0; failed &= failed - 1) {
      const int lane = std::countr_zero(failed);
      failures_.push_back(
          {tiles.low[lane], tiles.tall[lane], tiles.left[lane], tiles.wide[lane], reach[lane]});
    }
    return true;
  }

  /// Of the Taylor polynomial over a tile.
  struct Extremes {
    Floats excess;  ///< The largest in size.
    Floats across;  ///< The least fall along the triangle's normal.
    Floats slope;   ///< The least rise along the gradient at the centre.
    Floats bend;    ///< How fast that changes, in any direction.
  };

  /// Over the hull of the corners, a quadratic lies between its Bernstein coefficients.
  [[nodiscard]] Extremes extremes_of(const ExcessBounds& at,
                                     const std::array<Flat, 4>& offsets) const {
    const auto in_plane = [&](const FloatVector& v) {
      return Flat{dot(v, axes_[0]), dot(v, axes_[1])};
    };
    const auto times = [](const Flat& a, const Flat& b) { return a.x * b.x + a.y * b.y; };
    const FloatVector along_x = at.hessian * axes_[0];
    const FloatVector along_y = at.hessian * axes_[1];
    const Flat row = in_plane(along_x);
    const Floats yy = dot(along_y, axes_[1]);
    const Flat gradient = in_plane(at.gradient);
    const Flat tilt{dot(along_x, axes_[2]), dot(along_y, axes_[2])};
    const Floats slope = norm(at.gradient);
    const FloatVector turning = (1 / slope) * (at.hessian * at.gradient);
    const Flat turn = in_plane(turning);

    Floats excess{};
    Floats most_tilt = floats(-1e30F);
    Floats least_turn = floats(1e30F);
    for (std::size_t i = 0; i < 4; ++i) {
      const Flat& offset = offsets[i];
      const Floats shared = 2 * at.value + times(gradient, offset);
      const Flat there{gradient.x + times(row, offset),
                       gradient.y + row.y * offset.x + yy * offset.y};
      for (std::size_t j = i; j < 4; ++j) {
        excess = float_max(excess, float_abs(shared + times(there, offsets[j])));
      }
      most_tilt = float_max(most_tilt, times(tilt, offset));
      least_turn = float_min(least_turn, times(turn, offset));
    }
    const Floats bend = norm(turning);
    return {excess / 2 + rounding_ * (slope + bend),
            -dot(at.gradient, axes_[2]) - most_tilt - 1e-3F * slope, 0.999F * slope + least_turn,
            bend};
  }

  /// After a way w, the slope is at least a - b w - c w². The mean of that over the first `most`
  /// must work off the excess.
  static Floats way_from(const ExcessBounds& at, const Extremes& tile, Floats radius,
                         Floats longest) {
    const Floats a = tile.slope - at.in_gradient(radius);
    const Floats b = tile.bend + at.noise[2] + at.third * radius;
    const Floats c = at.third / 2;
    const Floats stall = 2 * a / (b + float_sqrt(b * b + 4 * a * c));
    const Floats most = float_min(stall, longest);
    const Floats mean = a - most * (b / 2 + most * c * (1.F / 3));
    const Floats way = (tile.excess + at.in_value(radius)) / mean;
    return ((a > 0) & (way < most)) ? way : floats(1e30F);
  }

  std::array<FloatVector, 3> axes_;  ///< Along the base, up, and outward.
  Floats worst_{};
  LevelProbe* probe_;
  std::array<Layout, 128> layouts_;
  std::vector<Failure> failures_;
  std::size_t evaluations_ = 0;
  std::array<float, 2> rise_{};  ///< From the middle of the base to the apex.
  float base_ = 0;
  float rounding_ = 0;  ///< How far a tile may be from the triangle.
};

}  // namespace sinew::detail::SINEW_LANES
