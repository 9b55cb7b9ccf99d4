#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

#include "sinew/mesh/detail/proposal/surface_point.hpp"
#include "sinew/network/detail/cross_sections.hpp"

namespace sinew::detail::SINEW_LANES {  // NOLINT(modernize-concat-nested-namespaces)

/// Where the rays of some sections leave the solid, as far as Newton's method finds out. Nothing
/// here is proven: the triangles between the points are.
class Rings {
 public:
  using Ring = std::vector<SurfacePoint>;

  /// The probe and the sections must outlive this.
  Rings(LevelProbe& probe, const LocalTolerance& tolerance, std::span<const CrossSection> sections,
        std::size_t sides)
      : probe_(&probe),
        projector_(probe, tolerance),
        sections_(sections),
        sides_(sides),
        rays_((sides + float_count - 1) / float_count),
        rings_(sections.size()) {
    for (std::size_t k = 0; k < rays_.size() * float_count; ++k) {
      const double angle =
          2 * std::numbers::pi * static_cast<double>(k) / static_cast<double>(sides);
      rays_[k / float_count].cosine[k % float_count] = static_cast<float>(std::cos(angle));
      rays_[k / float_count].sine[k % float_count] = static_cast<float>(std::sin(angle));
    }
  }

  [[nodiscard]] std::size_t sides() const { return sides_; }

  /// A ring is found when it is first asked for. A fine tolerance has far more than it needs.
  const Ring& at(std::size_t section) {
    if (rings_[section].empty()) {
      find_ring(sections_[section], rings_[section]);
    }
    return rings_[section];
  }

  void forget_before(std::size_t section) {
    for (; first_kept_ < section; ++first_kept_) {
      rings_[first_kept_] = Ring();
    }
  }

 private:
  /// In the section's radii.
  static constexpr float farthest = 2;

  struct Rays {
    Floats cosine{};
    Floats sine{};

    /// In the frame's radii. It starts as the last section's, which along a straight link is right.
    Floats way = floats(1 / farthest);
  };

  void find_ring(const CrossSection& section, Ring& ring) {
    const Ball frame{section.centre, farthest * section.radius};
    probe_->focus(frame, LevelProbe::Use::bounds);
    const double across = section.lean == 0 ? 1 : std::cos(section.lean);
    const FloatVector ahead =
        floats(Vector3((section.lean == 0 ? 0 : std::sin(section.lean)) * section.axes.col(2)));
    const FloatVector first = floats(Vector3(across * section.axes.col(0)));
    const FloatVector second = floats(Vector3(across * section.axes.col(1)));
    const double sag = 1 - std::cos(std::numbers::pi / static_cast<double>(sides_));
    ring.resize(sides_);
    std::array<SurfacePoint*, float_count> points{};
    for (std::size_t k = 0; k < rays_.size(); ++k) {
      const std::size_t count = std::min(float_count, sides_ - k * float_count);
      for (std::size_t lane = 0; lane < count; ++lane) {
        points[lane] = &ring[k * float_count + lane];
      }
      Rays& rays = rays_[k];
      follow(rays, rays.cosine * first + rays.sine * second + ahead, frame, {points.data(), count});
    }
    for (SurfacePoint& point : ring) {
      point.lift = std::min(0.48 * sag * section.radius, 0.85 * point.room);
    }
  }

  void follow(Rays& rays, const FloatVector& directions, const Ball& frame,
              std::span<SurfacePoint* const> points) {
    constexpr int most_steps = 24;
    for (int step = 1;; ++step) {
      const ExcessBounds& here = probe_->bound(rays.way * directions, floats(0.15F / farthest));
      const FloatVector turning = here.hessian * directions;
      const Floats fall = float_max(-dot(here.gradient, directions), floats(1e-3F));
      const Floats newton = here.value / fall;
      const Floats halley =
          newton / float_max(1 - newton * dot(turning, directions) / (2 * fall), floats(0.5F));
      const Floats move = float_min(float_max(halley, floats(-0.1F)), floats(0.08F));
      rays.way = float_min(float_max(rays.way + move, floats(0.025F)), floats(0.9F));
      if (step == most_steps || bits_of(float_abs(move) > close_) == 0) {
        projector_.describe(points, frame, rays.way * directions, here.gradient + move * turning,
                            here);
        return;
      }
    }
  }

  LevelProbe* probe_;
  Projector projector_;
  std::span<const CrossSection> sections_;
  std::size_t sides_;
  float close_ = 0.3F / static_cast<float>(sides_);  ///< A last step may be this long.
  std::vector<Rays> rays_;
  std::vector<Ring> rings_;
  std::size_t first_kept_ = 0;
};

}  // namespace sinew::detail::SINEW_LANES
