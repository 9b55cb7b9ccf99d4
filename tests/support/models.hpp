#pragma once

#include <cmath>
#include <numbers>
#include <string>

#include "sinew/field/convolution_field.hpp"
#include "sinew/io/read_model.hpp"

namespace support {

using CauchyField = decltype(sinew::make_field(sinew::Skeleton()));

/// The skeleton of a file in examples/models.
inline sinew::Skeleton example(const std::string& name) {
  return sinew::read_model(SINEW_EXAMPLES_DIR "/models/" + name + ".sinew").skeleton;
}

/// The skeleton of some lines of a model file.
inline sinew::Skeleton parse(const std::string& lines) {
  return sinew::parse_model("sinew 1\n" + lines, "test").skeleton;
}

/// A regular polygon about the z axis. With many sides, its ridge is flat to rounding.
inline sinew::Skeleton polygon(int sides, double radius) {
  sinew::Polyline outline;
  for (int k = 0; k <= sides; ++k) {
    const double angle = 2 * std::numbers::pi * (k % sides) / sides;
    outline.points.emplace_back(radius * std::cos(angle), radius * std::sin(angle), 0);
  }
  sinew::Skeleton skeleton;
  skeleton.add(outline);
  return skeleton;
}

/// Hart's figure 3: a point at each corner of a cube, whose centre is (1.5, 1.5, 1.5).
inline sinew::Skeleton cuboid() {
  sinew::Skeleton skeleton;
  for (unsigned k = 0; k < 8; ++k) {
    skeleton.add(sinew::Point{3 * sinew::Vector3(k & 1U, k >> 1U & 1U, k >> 2U)});
  }
  return skeleton;
}

/// A small loop that never opens, and a C whose ends fuse near (8, 0, 0) below 0.4025.
inline sinew::Skeleton false_loop() {
  return parse(R"(polyline 0 0 0   -0.6 0.3 0   -0.6 -0.3 0   0 0 0
                  polyline 0 0 0   4 4 0    8 1 0
                  polyline 0 0 0   4 -4 0   8 -1 0)");
}

}  // namespace support
