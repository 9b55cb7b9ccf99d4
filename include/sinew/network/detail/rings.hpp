#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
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
  Rings(const FieldView& field, double threshold, std::span<const CrossSection> sections,
        std::size_t sides)
      : sides_(sides), rays_(sides), balls_(sides), enclosures_(sides) {
    for (std::size_t side = 0; side < sides; ++side) {
      rays_[side].turn = {std::cos(angle_of(side)), std::sin(angle_of(side))};
    }
    points_.reserve(sections.size() * sides);
    for (const CrossSection& section : sections) {
      const double across = section.radius * std::cos(section.lean);
      const double ahead = section.radius * std::sin(section.lean);
      for (Ray& ray : rays_) {
        ray.step = section.axes * Vector3(across * ray.turn[0], across * ray.turn[1], ahead);
      }
      add_ring(field, threshold, section.centre);
    }
  }

  [[nodiscard]] std::size_t sides() const { return sides_; }

  [[nodiscard]] const RingPoint& at(std::size_t section, std::size_t side) const {
    return points_[section * sides_ + side];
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

  void add_ring(const FieldView& field, double threshold, const Vector3& centre) {
    constexpr int most_steps = 24;
    bool is_moving = true;
    for (int step = 0; is_moving && step <= most_steps; ++step) {
      for (std::size_t side = 0; side < sides_; ++side) {
        balls_[side].centre = centre + rays_[side].way * rays_[side].step;
      }
      field.enclose(balls_, enclosures_);
      is_moving = false;
      for (std::size_t side = 0; side < sides_; ++side) {
        Ray& ray = rays_[side];
        const Jet& jet = enclosures_[side].jet;
        const double fall = std::max(-jet.gradient.dot(ray.step), 1e-3 * threshold);
        if (const double move = (jet.value - threshold) / fall; std::abs(move) > 1e-6) {
          ray.way = std::max(ray.way + std::clamp(move, -0.2, 0.15), 0.05);
          is_moving = true;
        }
      }
    }
    for (std::size_t side = 0; side < sides_; ++side) {
      points_.push_back({balls_[side].centre, -enclosures_[side].jet.gradient.normalized()});
    }
  }

  std::size_t sides_;
  std::vector<Ray> rays_;
  std::vector<Ball> balls_;
  std::vector<Enclosure> enclosures_;
  std::vector<RingPoint> points_;
};

}  // namespace sinew::detail
