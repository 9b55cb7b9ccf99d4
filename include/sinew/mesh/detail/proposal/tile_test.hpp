#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <vector>

#include "sinew/mesh/detail/proposal/surface_point.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Proves triangles sound, in the sense of triangle_test.hpp, however large they are. Each is cut
/// into tiles, which are judged from the field's bounds about their centres.
class TileTest {
 public:
  /// The probe must outlive this.
  explicit TileTest(Probe& probe) : probe_(&probe) {}

  /// A bound on the way along the flow from any point of a triangle to the surface, or infinity if
  /// none within the tolerance is proven.
  double error(const SurfacePoint& a, const SurfacePoint& b, const SurfacePoint& c) {
    std::array<Vector3, 3> corners = {a.vertex(), b.vertex(), c.vertex()};
    const double tolerance =
        std::min({a.tolerance, b.tolerance, c.tolerance, 3 * std::max({a.room, b.room, c.room})});
    const double step = (a.step + b.step + c.step) / 3;
    const auto side = [&](std::size_t k) {
      return (corners[(k + 1) % 3] - corners[k]).squaredNorm();
    };
    for (int turns = 0; turns < 2 && side(0) > std::min(side(1), side(2)); ++turns) {
      std::rotate(corners.begin(), corners.begin() + 1, corners.end());
    }
    const Vector3 base = corners[1] - corners[0];
    const Vector3 rise = corners[2] - (corners[0] + corners[1]) / 2;
    const Vector3 outward = base.cross(rise);
    if (!(outward.squaredNorm() > 1e-12 * square(rise.squaredNorm()))) {
      return infinity;
    }
    const double width = base.norm();
    const double height = rise.norm();
    const Ball frame{corners[2] - rise / 2, (width + height) / 2 + tolerance};
    probe_->focus(frame, Probe::Use::bounds);
    lay_out(base / frame.radius, rise / frame.radius, outward.normalized());
    rounding_ = static_cast<float>(1e-6 + 8 * epsilon * frame.centre.lpNorm<1>() / frame.radius);
    worst_ = Floats{};
    lay_tiles(static_cast<float>(width / step), static_cast<float>(height / step),
              static_cast<float>(0.999 * tolerance / frame.radius));
    if (!judge_all()) {
      return infinity;
    }
    float worst = 0;
    for (std::size_t lane = 0; lane < float_count; ++lane) {
      worst = std::max(worst, worst_[lane]);
    }
    return worst * frame.radius;
  }

  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }

 private:
  /// Tiles are given by their heights and their shares of the triangle's width, all from 0 to 1.
  enum Property : std::uint8_t { low, tall, left, wide, reach, property_count };
  using Tiles = std::array<Floats, property_count>;

  /// A point in the triangle's plane: x is along the base.
  struct Flat {
    Floats x;
    Floats y;
  };

  void lay_out(const Vector3& base, const Vector3& rise, const Vector3& outward) {
    const double width = base.norm();
    const Vector3 along = base / width;
    const Vector3 up = outward.cross(along);
    axes_ = {floats(along), floats(up), floats(outward)};
    base_ = static_cast<float>(width);
    rise_ = {static_cast<float>(rise.dot(along)), static_cast<float>(rise.dot(up))};
  }

  /// Appends the first lanes.
  void append(const Tiles& tiles, std::size_t count) {
    if (count_ + 2 * float_count > tiles_[0].size()) {
      for (std::vector<float>& values : tiles_) {
        values.resize(2 * count_ + 16 * float_count);
      }
    }
    for (std::size_t k = 0; k < property_count; ++k) {
      std::memcpy(&tiles_[k][count_], &tiles[k], sizeof(Floats));
    }
    count_ += count;
  }

  /// In rows, and as many as fill the lanes. The base and the rise are given in steps. `way` is the
  /// longest way to the surface that is looked for.
  void lay_tiles(float width, float height, float way) {
    constexpr auto lanes = static_cast<float>(float_count);
    const float natural = std::min(height * std::max(1.F, width / 2 + 0.4F), 1e5F);
    const float all = lanes * std::max(1.F, std::ceil((natural - 3.F) / lanes));
    const float rows = std::clamp(std::floor(height * std::sqrt(all / natural) + 0.5F), 1.F, all);
    const float per_row = 1 / (rows * std::max(1 - 0.7F / width, 0.5F));
    count_ = 0;
    for (int row = 1; row <= static_cast<int>(rows); ++row) {
      const auto done = static_cast<float>(row);
      const float rest = std::max(1 - done * per_row, 0.F);
      const auto end = static_cast<std::size_t>(done + (all - rows) * (1 - rest * rest) + 0.5F);
      const Floats share = floats(1 / static_cast<float>(end - count_));
      for (Floats column = floats(lane_numbers()); count_ < end; column += lanes) {
        append({floats((done - 1) / rows), floats(1 / rows), column * share, share, floats(way)},
               std::min(float_count, end - count_));
      }
    }
  }

  bool judge_all() {
    const std::size_t patience = 4 * count_ + 400;
    for (std::size_t first = 0; first < count_; first += float_count) {
      const FloatMask is_used = lane_numbers() < static_cast<int>(count_ - first);
      Tiles tiles;
      for (std::size_t k = 0; k < property_count; ++k) {
        std::memcpy(&tiles[k], &tiles_[k][first], sizeof(Floats));
        tiles[k] = is_used ? tiles[k] : floats(tiles[k][0]);
      }
      count_ = std::max(count_, first + float_count);
      if (first > patience || !judge(tiles, bits_of(is_used))) {
        return false;
      }
    }
    return true;
  }

  /// Into two rows of two, or four rows if it is tall.
  void quarter(const Tiles& tiles, int lane) {
    const float width = base_ * (1 - tiles[low][lane]) * tiles[wide][lane];
    const bool is_tall = (rise_[1] + std::abs(rise_[0])) * tiles[tall][lane] > 2.5F * width;
    const Floats height = floats(tiles[tall][lane] * (is_tall ? 0.25F : 0.5F));
    const Floats share = floats(tiles[wide][lane] * (is_tall ? 1 : 0.5F));
    const int doublings = is_tall ? 0 : 1;
    append({tiles[low][lane] + height * floats(lane_numbers() >> doublings), height,
            tiles[left][lane] + share * floats(lane_numbers() & doublings), share,
            floats(tiles[reach][lane])},
           4);
  }

  [[nodiscard]] Flat place(Floats height, Floats share) const {
    return {base_ * (1 - height) * (share - 0.5F) + rise_[0] * (height - 0.5F),
            rise_[1] * (height - 0.5F)};
  }

  /// Tiles that fail only for their size are cut up. `used` has a bit for each lane.
  bool judge(Tiles& tiles, unsigned used) {
    const Floats high = tiles[low] + tiles[tall];
    const Floats right = tiles[left] + tiles[wide];
    const Flat centre = place(tiles[low] + tiles[tall] / 2, tiles[left] + tiles[wide] / 2);
    std::array<Flat, 4> offsets = {place(tiles[low], tiles[left]), place(tiles[low], right),
                                   place(high, tiles[left]), place(high, right)};
    Floats squared{};
    for (Flat& offset : offsets) {
      offset = {offset.x - centre.x, offset.y - centre.y};
      squared = float_max(squared, offset.x * offset.x + offset.y * offset.y);
    }
    const Floats radius = float_sqrt(squared) + rounding_;
    const ExcessBounds& at =
        probe_->bound(centre.x * axes_[0] + centre.y * axes_[1], radius + tiles[reach]);
    evaluations_ += float_count;
    const Extremes tile = extremes_of(at, offsets);

    const Floats way = way_from(at, tile, radius, tiles[reach]);
    const FloatMask is_proven = (way < tiles[reach]) & (tile.across > at.in_gradient(radius));
    worst_ = float_max(worst_, is_proven ? way : Floats{});
    unsigned failed = used & ~bits_of(is_proven);
    if (failed == 0) {
      return true;
    }
    // A thinner strut nearby spoils the bounds until the balls have shrunk away from it.
    const Floats slope = norm(at.gradient);
    const FloatMask is_hopeful = ((way_from(at, tile, radius / 3, tiles[reach]) < tiles[reach]) |
                                  (float_abs(at.value) < 0.4F * tiles[reach] * slope)) &
                                 (-dot(at.gradient, axes_[2]) > 0.3F * slope);
    tiles[reach] = float_min(2.5F * (tile.excess + at.noise[0]) / slope + radius / 8, tiles[reach]);
    if ((failed & ~bits_of(is_hopeful)) != 0) {
      return false;
    }
    for (; failed != 0; failed &= failed - 1) {
      quarter(tiles, std::countr_zero(failed));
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
    return (a > 0) & (way < most) ? way : floats(1e30F);
  }

  std::array<FloatVector, 3> axes_;  ///< Along the base, up, and outward.
  Floats worst_{};
  Probe* probe_;
  std::array<std::vector<float>, property_count> tiles_;
  std::size_t count_ = 0;
  std::size_t evaluations_ = 0;
  std::array<float, 2> rise_{};  ///< From the middle of the base to the apex.
  float base_ = 0;
  float rounding_ = 0;  ///< How far a tile may be from the triangle.
};

}  // namespace sinew::detail::SINEW_LANES
