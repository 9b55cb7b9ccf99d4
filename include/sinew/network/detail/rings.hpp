#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <numbers>
#include <span>
#include <vector>

#include "sinew/field/field.hpp"
#include "sinew/network/detail/cross_sections.hpp"

namespace sinew::detail {

struct RingPoint {
  Vector3 position;
  Vector3 normal;
};

/// Where the rays of some sections leave the solid, as far as Newton's method finds out. Nothing
/// here is proven: the triangles between the points are.
class Rings {
 public:
  /// The field and the sections must outlive this.
  Rings(const FieldView& field, double threshold, std::span<const CrossSection> sections,
        std::size_t sides)
      : field_(&field),
        threshold_(threshold),
        sections_(sections),
        sides_(sides),
        rays_(sides),
        balls_(sides),
        enclosures_(sides) {
    for (std::size_t side = 0; side < sides; ++side) {
      rays_[side].turn = {std::cos(angle_of(side)), std::sin(angle_of(side))};
    }
  }

  [[nodiscard]] std::size_t sides() const { return sides_; }

  /// A ring is found when it is first asked for. A fine tolerance has far more than it needs.
  const std::vector<RingPoint>& at(std::size_t section) {
    std::vector<RingPoint>& ring = rings_[section];
    if (ring.empty()) {
      ring = find_ring(sections_[section]);
    }
    return ring;
  }

  void forget_before(std::size_t section) {
    rings_.erase(rings_.begin(), rings_.lower_bound(section));
  }

  [[nodiscard]] double angle_of(std::size_t side) const {
    return 2 * std::numbers::pi * static_cast<double>(side) / static_cast<double>(sides_);
  }

 private:
  struct Ray {
    std::array<double, 2> turn{};    ///< The cosine and sine of its angle.
    Vector3 step = Vector3::Zero();  ///< One radius long.
    double way = 1;  ///< It starts as the last section's, which along a straight link is right.
  };

  std::vector<RingPoint> find_ring(const CrossSection& section) {
    constexpr int most_steps = 24;
    const double across = section.radius * std::cos(section.lean);
    const double ahead = section.radius * std::sin(section.lean);
    for (Ray& ray : rays_) {
      ray.step = section.axes * Vector3(across * ray.turn[0], across * ray.turn[1], ahead);
    }
    bool is_moving = true;
    for (int step = 0; is_moving && step <= most_steps; ++step) {
      for (std::size_t side = 0; side < sides_; ++side) {
        balls_[side].centre = section.centre + rays_[side].way * rays_[side].step;
      }
      field_->enclose(balls_, enclosures_);
      is_moving = false;
      for (std::size_t side = 0; side < sides_; ++side) {
        Ray& ray = rays_[side];
        const Jet& jet = enclosures_[side].jet;
        const double fall = std::max(-jet.gradient.dot(ray.step), 1e-3 * threshold_);
        if (const double move = (jet.value - threshold_) / fall; std::abs(move) > 1e-6) {
          ray.way = std::max(ray.way + std::clamp(move, -0.2, 0.15), 0.05);
          is_moving = true;
        }
      }
    }
    std::vector<RingPoint> ring(sides_);
    for (std::size_t side = 0; side < sides_; ++side) {
      ring[side] = {balls_[side].centre, -enclosures_[side].jet.gradient.normalized()};
    }
    return ring;
  }

  const FieldView* field_;
  double threshold_;
  std::span<const CrossSection> sections_;
  std::size_t sides_;
  std::vector<Ray> rays_;
  std::vector<Ball> balls_;
  std::vector<Enclosure> enclosures_;
  std::map<std::size_t, std::vector<RingPoint>> rings_;
};

}  // namespace sinew::detail
