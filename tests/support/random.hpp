#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <random>

#include "sinew/skeleton/skeleton.hpp"

namespace support {

/// Draws that are the same with every standard library, whose own distributions vary. The order in
/// which arguments are evaluated varies too, so draw once in a statement, or within braces.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::size_t below(std::size_t limit) { return engine_() % limit; }

  double uniform(double lower, double upper) {
    return lower + (upper - lower) * std::ldexp(static_cast<double>(engine_() >> 11U), -53);
  }

  double log_uniform(double lower, double upper) {
    return std::exp(uniform(std::log(lower), std::log(upper)));
  }

  sinew::Vector3 in_cube(double half) {
    return {uniform(-half, half), uniform(-half, half), uniform(-half, half)};
  }

  sinew::Vector3 in_ball(double radius) {
    sinew::Vector3 point = in_cube(1);
    while (point.norm() > 1) {
      point = in_cube(1);
    }
    return radius * point;
  }

  sinew::Vector3 direction() { return in_ball(1).normalized(); }

  sinew::Matrix3 rotation() {
    const double angle = uniform(0.5, 3);
    return Eigen::AngleAxisd(angle, direction()).matrix();
  }

 private:
  std::mt19937_64 engine_;
};

/// Points, segments and triangles of mixed styles on a few shared corners, so that most skeletons
/// have junctions and many have loops or several parts.
inline sinew::Skeleton random_skeleton(std::uint64_t seed, std::size_t primitives = 7) {
  Random random(seed);
  sinew::Path corners(primitives + 2);
  for (sinew::Vector3& corner : corners) {
    corner = random.in_cube(4);
  }
  sinew::Skeleton skeleton;
  while (skeleton.size() < primitives) {
    for (std::size_t k = 0; k < 3; ++k) {
      corners[k].swap(corners[k + random.below(corners.size() - k)]);
    }
    const sinew::Style style{.s = random.uniform(0.7, 1.6), .weight = random.uniform(0.6, 1.8)};
    const std::size_t kind = random.below(6);
    if (kind == 0) {
      skeleton.add(sinew::Point{corners[0]}, style);
    } else if (kind == 1) {
      skeleton.add(sinew::Triangle{corners[0], corners[1], corners[2]}, style);
    } else {
      skeleton.add(sinew::Segment{corners[0], corners[1]}, style);
    }
  }
  return skeleton;
}

}  // namespace support
