#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>

#include "sinew/field/detail/probe.hpp"

namespace sinew::detail {

/// A point on a surface, with estimates of what triangles can be proven there. All are lengths.
struct SurfacePoint {
  Vector3 position;
  Vector3 normal = Vector3::Zero();
  double tolerance = 0;
  double room = 0;  ///< How much of that is left once the proof has taken its share.
  double step = 0;  ///< The side of a tile.
  double size = 0;  ///< The longest edge that is wanted.
  double lift = 0;  ///< How far out its vertex is put, so that triangles err to both sides.

  [[nodiscard]] Vector3 vertex() const { return position + lift * normal; }
};

/// A tolerance that follows the skeleton's radius.
struct LocalTolerance {
  double share = 0;        ///< In local radii.
  double most = infinity;  ///< As a length.
  double longest_edge = infinity;

  [[nodiscard]] double at(double radius) const { return std::min(most, share * radius); }

  /// Whether a probe that sums the field in single precision is exact enough for it.
  [[nodiscard]] bool is_coarse(double thickest) const { return at(thickest) >= 1e-3 * thickest; }
};

}  // namespace sinew::detail

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Moves points along the gradient to the surface, and describes it there. Nothing here is proven.
class Projector {
 public:
  /// The probe must outlive this.
  Projector(LevelProbe& probe, const LocalTolerance& tolerance)
      : probe_(&probe), tolerance_(tolerance) {}

  enum class Freedom : std::uint8_t {
    full,
    in_plane  ///< At first, a point keeps to the plane through it that has its normal.
  };

  /// Each point's `step` must be about how far it may be from the surface.
  void project(std::span<SurfacePoint* const> points, Freedom freedom) {
    while (!points.empty()) {
      const SurfacePoint& first = *points.front();
      std::size_t count = 1;
      while (count < std::min(float_count, points.size()) &&
             (points[count]->position - first.position).squaredNorm() <
                 square(24 * std::min(first.step, points[count]->step)) &&
             points[count]->step < 4 * first.step) {
        ++count;
      }
      for (unsigned vague = settle(points.first(count), freedom); vague != 0; vague &= vague - 1) {
        sharpen(points.subspan(static_cast<std::size_t>(std::countr_zero(vague)), 1));
      }
      points = points.subspan(count);
    }
  }

  /// Sets points to places in a frame, from the probe's last bounds, which were taken near them.
  ///
  /// The proof follows the flow only while the slope lasts, and a tile's remainder takes a part of
  /// that way.
  void describe(std::span<SurfacePoint* const> points, const Ball& frame, const FloatVector& at,
                const FloatVector& gradient, const ExcessBounds& near) {
    const Floats third = near.third;
    const Floats radii = probe_->local_radii();
    const Floats tolerance = float_min(floats(tolerance_.most / frame.radius),
                                       static_cast<float>(tolerance_.share) * radii);
    const Floats slope = norm(gradient) + 1e-15F;
    const Floats bend = norm(near.hessian * gradient) / slope;
    const Floats stall = 2 * slope / (bend + float_sqrt(bend * bend + 2 * slope * third));
    const Floats scale = slope / near.hessian.norm();
    const Floats provable = float_min(0.3F * scale, 0.45F * stall);
    const Floats way = float_min(float_max(provable, 1e-6F * tolerance), tolerance);
    const Floats room = way * float_max(1 - bend * way / (2 * slope), floats(0.5F)) * 0.72F;
    const Floats size = 6.5F * float_sqrt(tolerance * radii);
    const Floats reach = rough_cube_root(way * (way * way + 1.5F * slope / third));
    const Floats step =
        float_max(float_min(1.41F * (reach - way), float_min(scale, size / 3)), way);
    vague_ = bits_of(near.noise[0] > 0.4F * room * slope);
    const FloatVector normal = (-1 / slope) * gradient;
    for (std::size_t lane = 0; lane < points.size(); ++lane) {
      *points[lane] = {frame.centre + frame.radius * at.at(lane),
                       normal.at(lane),
                       frame.radius * tolerance[lane],
                       frame.radius * room[lane],
                       frame.radius * step[lane],
                       std::min(frame.radius * size[lane], 0.85 * tolerance_.longest_edge)};
    }
  }

  [[nodiscard]] std::size_t evaluations() const { return evaluations_; }

 private:
  /// Returns a bit for each point at which the probe's noise is large beside the room.
  unsigned settle(std::span<SurfacePoint* const> points, Freedom freedom) {
    constexpr int most_tries = 8;
    for (int tries = 1; !step_together(points, freedom, tries == most_tries); ++tries) {
      freedom = tries < 5 ? freedom : Freedom::full;
    }
    return vague_ & ((1U << points.size()) - 1);
  }

  /// Near a critical point, a smaller frame has less noise.
  void sharpen(std::span<SurfacePoint* const> point) {
    double step = point.front()->step;
    for (int round = 0; round < 3; ++round, step /= 4) {
      point.front()->step = step;
      if (settle(point, Freedom::full) == 0) {
        return;
      }
    }
  }

  /// Takes a few steps within one frame. Returns whether they were enough.
  bool step_together(std::span<SurfacePoint* const> points, Freedom freedom, bool is_last) {
    Box box;
    double longest = 0;
    for (const SurfacePoint* point : points) {
      box.extend(point->position);
      longest = std::max(longest, point->step);
    }
    const Ball frame{box.center(), box.diagonal().norm() / 2 + 2 * longest};
    const double per_radius = 1 / frame.radius;
    probe_->focus(frame, LevelProbe::Use::bounds);
    FloatVector at;
    FloatVector held;
    Floats stride{};
    for (std::size_t lane = 0; lane < float_count; ++lane) {
      const SurfacePoint& point = *points[std::min(lane, points.size() - 1)];
      at.set(lane, (point.position - frame.centre) * per_radius);
      held.set(lane, freedom == Freedom::in_plane ? point.normal : Vector3::Zero());
      stride[lane] = static_cast<float>(point.step * per_radius);
    }
    for (int step = 0; step < 3; ++step) {
      const ExcessBounds& here = probe_->bound(at, 0.6F * stride);
      evaluations_ += float_count;
      const FloatVector free = here.gradient - dot(here.gradient, held) * held;
      const Floats slope = norm(free) + 1e-15F;
      const FloatVector uphill = (1 / slope) * free;
      const FloatVector turning = here.hessian * uphill;
      const Floats newton = -here.value / slope;
      const Floats halley =
          newton / float_max(1 + newton * dot(turning, uphill) / (2 * slope), floats(0.5F));
      const Floats move = float_min(float_max(halley, -stride), stride);
      at = at + move * uphill;
      const FloatMask is_far = (float_abs(move) > 0.3F * stride) |
                               (float_abs(move) * norm(turning) > 0.3F * norm(here.gradient));
      if (is_last || bits_of(is_far) == 0) {
        describe(points, frame, at, here.gradient + move * turning, here);
        return true;
      }
    }
    for (std::size_t lane = 0; lane < points.size(); ++lane) {
      points[lane]->position = frame.centre + frame.radius * at.at(lane);
    }
    return false;
  }

  LevelProbe* probe_;
  LocalTolerance tolerance_;
  std::size_t evaluations_ = 0;
  unsigned vague_ = 0;
};

}  // namespace sinew::detail::SINEW_LANES
